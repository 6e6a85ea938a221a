using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Fms;

/// <summary>
/// Chen, Yang and Cao's detector, a block at a time. A block's rows are laid end to end, so that vectors of any
/// width fit it. Scores are taken relative to the block's largest difference, which keeps them within a float.
/// </summary>
internal static unsafe class Detector128
{
    private const int Pitch = RowRing.Pitch;
    private const int Block = FmsSettings.Block;
    private const int Area = Block * Block;

    // A block and two rows above and below it.
    private const int Padded = (Block + 4) * Block;

    // A difference this many 8-bit levels under the block's largest adds less than a float's last digit to any score
    // that matters.
    private const float Negligible = 24;

    private static int Words => Vector128<ushort>.Count;

    private static int Floats => Vector128<float>.Count;

    [MethodImpl(Jit.Hot)]
    public static void Run(in FmsPass pass, Tile tile, Scratch scratch)
    {
        const int RowWords = (Block + 4) * Pitch, MarkWords = Block * Pitch;
        ushort* rows = scratch.Take<ushort>(RowWords + MarkWords + 5 * Padded + (FmsSettings.Largest + 4) * Area);
        ushort* marks = rows + RowWords;
        ushort* shifted = marks + MarkWords;
        ushort* largest = shifted + 5 * Padded;
        ushort* inside = largest + FmsSettings.Largest * Area;
        ushort* noisy = inside + Area;
        float* scores = (float*)(noisy + Area);
        ushort* samples = shifted + 2 * Padded + 2 * Block;
        nint* neighbours = stackalloc nint[24];
        for (int i = 0; i < 24; i++)
        {
            int place = i < 12 ? i : i + 1;
            neighbours[i] = (place % 5 - 2) * Padded + (place / 5 - 2) * Block;
        }

        for (int top = 0; top < tile.Height; top += Block)
        {
            int height = Math.Min(Block, tile.Height - top);
            for (int y = 0; y < Block + 4; y++)
            {
                ushort* row = rows + y * Pitch;
                Rows128.Load(pass.Input, pass.Channel, tile.X - 2, tile.Y + top + y - 2, tile.Width + 4, row);
            }

            for (int left = 0; left < tile.Width; left += Block)
            {
                int width = Math.Min(Block, tile.Width - left);
                for (int shift = 0; shift < 5; shift++)
                {
                    CopyRows(rows + left + shift, Pitch, shifted + shift * Padded, Block, Block + 4);
                }

                ushort peak = FindLargest(samples, neighbours, width, height, largest, inside);
                float squares = Score(largest, inside, peak, (float)pass.Input.Format.Level(), scores);
                Mark(samples, scores, MathF.Sqrt(squares / (width * height)) * FmsSettings.Margin, noisy);
                CopyRows(noisy, Block, marks + left, Pitch, Block);
            }

            for (int y = 0; y < height; y++)
            {
                Rows128.Store(marks + y * Pitch, tile.Width, pass.Noisy, 0, tile.X, tile.Y + top + y);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void CopyRows(ushort* source, nint sourcePitch, ushort* target, nint targetPitch, int rows)
    {
        for (; rows > 0; rows--, source += sourcePitch, target += targetPitch)
        {
            Unsafe.CopyBlockUnaligned(target, source, Block * sizeof(ushort));
        }
    }

    // Stores each pixel's ten largest differences, the largest first, and returns the largest of all.
    [MethodImpl(Jit.Hot)]
    private static ushort FindLargest(
        ushort* samples, nint* neighbours, int width, int height, ushort* largest, ushort* inside)
    {
        for (nint i = 0; i < Area; i += Words)
        {
            Vector128<ushort> t0 = default, t1 = default, t2 = default, t3 = default, t4 = default;
            Vector128<ushort> t5 = default, t6 = default, t7 = default, t8 = default, t9 = default;
            ushort* own = samples + i;
            for (nint* next = neighbours, end = next + 24; next < end; next += 4)
            {
                Vector128<ushort> a = Difference(own, next[0]), b = Difference(own, next[1]);
                Vector128<ushort> c = Difference(own, next[2]), d = Difference(own, next[3]);
                Sorting128.Order(ref a, ref b, ref c, ref d);

                // The ten largest of the fourteen now fall and then rise, and a bitonic merge puts them in order.
                t6 = Vector128.Max(t6, a);
                t7 = Vector128.Max(t7, b);
                t8 = Vector128.Max(t8, c);
                t9 = Vector128.Max(t9, d);
                Sorting128.Order(ref t8, ref t0);
                Sorting128.Order(ref t9, ref t1);
                Sorting128.Order(ref t1, ref t0);
                Sorting128.Order(ref t6, ref t2);
                Sorting128.Order(ref t7, ref t3);
                Sorting128.Order(ref t8, ref t4);
                Sorting128.Order(ref t9, ref t5);
                Merge(ref t2, ref t3, ref t4, ref t5);
                Merge(ref t6, ref t7, ref t8, ref t9);
            }

            ushort* target = largest + i;
            t0.Store(target);
            t1.Store(target + Area);
            t2.Store(target + 2 * Area);
            t3.Store(target + 3 * Area);
            t4.Store(target + 4 * Area);
            t5.Store(target + 5 * Area);
            t6.Store(target + 6 * Area);
            t7.Store(target + 7 * Area);
            t8.Store(target + 8 * Area);
            t9.Store(target + 9 * Area);
        }

        Vector128<ushort> peaks = default;
        for (nint i = 0; i < Area; i += Words)
        {
            Vector128<short> place = Vector128<short>.Indices + Vector128.Create((short)i);
            Vector128<short> column = place & Vector128.Create((short)(Block - 1));
            Vector128<short> within = Vector128.LessThan(column, Vector128.Create((short)width))
                & Vector128.LessThan(place, Vector128.Create((short)(height * Block)));
            within.AsUInt16().Store(inside + i);
            peaks = Vector128.Max(peaks, Vector128.Load(largest + i) & within.AsUInt16());
        }

        ushort* lanes = stackalloc ushort[Words];
        peaks.Store(lanes);
        ushort peak = 0;
        for (int lane = 0; lane < Words; lane++)
        {
            peak = Math.Max(peak, lanes[lane]);
        }

        return peak;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<ushort> Difference(ushort* own, nint offset) =>
        Sorting128.Difference(Vector128.Load(own), Vector128.Load(own + offset));

    [MethodImpl(Jit.Inline)]
    private static void Merge(
        ref Vector128<ushort> a, ref Vector128<ushort> b, ref Vector128<ushort> c, ref Vector128<ushort> d)
    {
        Sorting128.Order(ref c, ref a);
        Sorting128.Order(ref d, ref b);
        Sorting128.Order(ref b, ref a);
        Sorting128.Order(ref d, ref c);
    }

    // Stores each pixel's score, and returns the sum of their squares.
    [MethodImpl(Jit.Hot)]
    private static float Score(ushort* largest, ushort* inside, ushort peak, float level, float* scores)
    {
        Vector128<ushort> peaks = Vector128.Create(peak);
        Vector128<ushort> far = Vector128.Create((ushort)(Negligible * level));
        Vector128<float> steepness = Vector128.Create(-MathF.Log2(MathF.E) / level);
        Vector128<float> squares = default;
        for (nint i = 0; i < Area; i += Words)
        {
            Vector128<ushort> outside = ~Vector128.Load(inside + i);
            Vector128<float> lower = default, upper = default;
            ushort* end = largest + i + FmsSettings.Largest * Area;
            for (ushort* difference = largest + i; difference < end; difference += Area)
            {
                Vector128<ushort> shortfall = Vector128.Min((peaks - Vector128.Load(difference)) | outside, far);
                if (shortfall == far)
                {
                    break;
                }

                lower += Exponential128.PowerOfTwo(Samples128.Lower(shortfall) * steepness);
                upper += Exponential128.PowerOfTwo(Samples128.Upper(shortfall) * steepness);
            }

            lower.Store(scores + i);
            upper.Store(scores + i + Floats);
            squares += lower * lower + upper * upper;
        }

        return Vector128.Sum(squares);
    }

    [MethodImpl(Jit.Hot)]
    private static void Mark(ushort* samples, float* scores, float threshold, ushort* noisy)
    {
        new Span<ushort>(noisy, Area).Clear();
        Vector128<float> thresholds = Vector128.Create(threshold);
        Vector128<ushort> mark = Vector128.Create((ushort)byte.MaxValue);
        for (nint i = 0; i < Area; i += Floats)
        {
            while (true)
            {
                Vector128<int> unmarked = Vector128.GreaterThan(Vector128.Load(scores + i), thresholds).AsInt32()
                    & Vector128.Equals(Widening128.Load(noisy + i), default);
                ulong lanes = unmarked.ExtractMostSignificantBits();
                if (lanes == 0)
                {
                    break;
                }

                Vector128<ushort> value = Vector128.Create(samples[i + (nint)ulong.TrailingZeroCount(lanes)]);
                for (nint j = 0; j < Area; j += Words)
                {
                    Vector128<ushort> same = Vector128.Equals(Vector128.Load(samples + j), value);
                    (Vector128.Load(noisy + j) | (same & mark)).Store(noisy + j);
                }
            }
        }
    }
}
