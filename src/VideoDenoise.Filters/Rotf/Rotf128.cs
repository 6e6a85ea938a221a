namespace VideoDenoise.Filters.Rotf;

/// <summary>The kernel of <c>rotf</c>. It rolls down a tile: measure a row, judge the one above, repair the one above that.</summary>
internal sealed unsafe class Rotf128 : ITileKernel
{
    private const int Pitch = RowRing.Pitch;
    private const int Reach = 2;

    // After a row's distances: all ones for a clean pixel, and the place in the window of the smallest sum.
    private const int CleanLine = 12;
    private const int BestLine = 13;

    private readonly DistanceScale _scale;
    private readonly ushort _threshold;
    private readonly delegate*<ushort**, ushort*, nint, void> _sum;

    public Rotf128(FrameFormat format, RotfSettings settings)
    {
        _scale = DistanceScale.ForSums(format, settings.K);
        _threshold = (ushort)Math.Min(settings.Threshold * _scale.PerSample, ushort.MaxValue);
        _sum = settings.K switch
        {
            1 => &SumSmallest<One>,
            2 => &SumSmallest<Two>,
            3 => &SumSmallest<Three>,
            4 => &SumSmallest<Four>,
            5 => &SumSmallest<Five>,
            6 => &SumSmallest<Six>,
            7 => &SumSmallest<Seven>,
            _ => &SumSmallest<Eight>,
        };
    }

    private static int Words => Vector128<ushort>.Count;

    [MethodImpl(Jit.Hot)]
    public void Filter(in Picture input, in Picture output, Tile tile, Scratch scratch)
    {
        RowRing ring = new(scratch, tile, halo: 2, rows: 4, lines: (4, BestLine + 1), spareLines: 9);

        // Where each of a window's pixels finds its distances to the other eight. It repeats as the ring turns.
        ushort** pairs = stackalloc ushort*[4 * 72];
        for (int y = 0; y < 4; y++)
        {
            ring.FindWindowPairs(-1, y, pairs + 72 * y);
        }

        for (int y = -2; y < tile.Height + 2; y++)
        {
            Distances128.Advance(input, ring, y, -2, Reach, _scale);
            if (y >= 0)
            {
                for (int pixel = 0; pixel < 9; pixel++)
                {
                    _sum(pairs + 72 * ((y - 1) & 3) + 8 * pixel, ring.Spare + pixel * Pitch, tile.Width + 2);
                }

                Judge(ring.Spare, ring.Line(y - 1, CleanLine) - 1, tile.Width + 2, _threshold);
            }

            if (y >= 2)
            {
                Repair(ring, y - 2, _scale.Channels, input.Format.BitDepth > 13, ring.Spare);
                Rows128.Store(ring.Spare, output, tile, y - 2);
            }
        }
    }

    // Of two ordered fours, the k smallest are the lesser of each pair whose places add up to k - 1.
    [MethodImpl(Jit.Hot)]
    private static void SumSmallest<TK>(ushort** distances, ushort* sums, nint count) where TK : ICount
    {
        ushort* p0 = distances[0], p1 = distances[1], p2 = distances[2], p3 = distances[3];
        ushort* p4 = distances[4], p5 = distances[5], p6 = distances[6], p7 = distances[7];
        for (nint x = 0; x < count; x += Words)
        {
            Vector128<ushort> a0 = Vector128.Load(p0 + x), a1 = Vector128.Load(p1 + x), a2 = Vector128.Load(p2 + x), a3 = Vector128.Load(p3 + x);
            Vector128<ushort> b0 = Vector128.Load(p4 + x), b1 = Vector128.Load(p5 + x), b2 = Vector128.Load(p6 + x), b3 = Vector128.Load(p7 + x);
            Sorting128.Order(ref a0, ref a1, ref a2, ref a3);
            Sorting128.Order(ref b0, ref b1, ref b2, ref b3);
            Vector128<ushort> sum =
                TK.Value == 1 ? Vector128.Min(a0, b0)
                : TK.Value == 2 ? Vector128.Min(a0, b1) + Vector128.Min(a1, b0)
                : TK.Value == 3 ? Vector128.Min(a0, b2) + Vector128.Min(a1, b1) + Vector128.Min(a2, b0)
                : TK.Value == 4 ? Vector128.Min(a0, b3) + Vector128.Min(a1, b2) + Vector128.Min(a2, b1) + Vector128.Min(a3, b0)
                : TK.Value == 5 ? a0 + b0 + Vector128.Min(a1, b3) + Vector128.Min(a2, b2) + Vector128.Min(a3, b1)
                : TK.Value == 6 ? a0 + b0 + a1 + b1 + Vector128.Min(a2, b3) + Vector128.Min(a3, b2)
                : TK.Value == 7 ? a0 + b0 + a1 + b1 + a2 + b2 + Vector128.Min(a3, b3)
                : a0 + b0 + a1 + b1 + a2 + b2 + a3 + b3;
            sum.Store(sums + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Judge(ushort* sums, ushort* clean, nint count, ushort threshold)
    {
        Vector128<ushort> thresholds = Vector128.Create(threshold);
        for (ushort* end = sums + count; sums < end; sums += Words, clean += Words)
        {
            Vector128<ushort> least = Vector128.Min(Vector128.Min(Least(sums), Least(sums + 3 * Pitch)), Least(sums + 6 * Pitch));
            Vector128.Equals(Vector128.SubtractSaturate(Vector128.Load(sums + Pixels.Centre * Pitch) - least, thresholds), default).Store(clean);

            // Counts the sums before the first smallest.
            Vector128<ushort> found = default, best = Vector128.Create((ushort)8);
            for (nint pixel = 0; pixel < 8; pixel++)
            {
                found |= Vector128.Equals(Vector128.Load(sums + pixel * Pitch), least);
                best += found;
            }

            best.Store(clean + (BestLine - CleanLine) * Pitch);
        }

        [MethodImpl(Jit.Inline)]
        static Vector128<ushort> Least(ushort* three) => Vector128.Min(Vector128.Min(Vector128.Load(three), Vector128.Load(three + Pitch)), Vector128.Load(three + 2 * Pitch));
    }

    [MethodImpl(Jit.Hot)]
    private static void Repair(in RowRing ring, int y, int channels, bool deep, ushort* result)
    {
        ushort* above = ring.Words(y - 1), middle = ring.Words(y), below = ring.Words(y + 1);
        ushort* cleanAbove = ring.Line(y - 1, CleanLine), cleanMiddle = ring.Line(y, CleanLine), cleanBelow = ring.Line(y + 1, CleanLine);
        nint end = channels * Pitch, width = ring.Tile.Width;
        for (nint x = 0; x < width; x += Words)
        {
            ushort* a = above + x, m = middle + x, b = below + x;
            Vector128<ushort> clean = Vector128.Load(cleanMiddle + x);
            if (clean == Vector128<ushort>.AllBitsSet)
            {
                for (nint c = 0; c < end; c += Pitch)
                {
                    Vector128.Load(m + c).Store(result + x + c);
                }

                continue;
            }

            Vector128<ushort> c0 = Vector128.Load(cleanAbove + x - 1), c1 = Vector128.Load(cleanAbove + x), c2 = Vector128.Load(cleanAbove + x + 1);
            Vector128<ushort> c3 = Vector128.Load(cleanMiddle + x - 1), c5 = Vector128.Load(cleanMiddle + x + 1);
            Vector128<ushort> c6 = Vector128.Load(cleanBelow + x - 1), c7 = Vector128.Load(cleanBelow + x), c8 = Vector128.Load(cleanBelow + x + 1);
            Vector128<ushort> neighbours = -(c0 + c1 + c2 + c3 + (c5 + c6 + c7 + c8));
            Vector128<float> lowerShare = Vector128<float>.One / Samples128.Lower(neighbours), upperShare = Vector128<float>.One / Samples128.Upper(neighbours);
            for (nint c = 0; c < end; c += Pitch)
            {
                Vector128<ushort> sum =
                    (Vector128.Load(a + c - 1) & c0) + (Vector128.Load(a + c) & c1) + (Vector128.Load(a + c + 1) & c2) + (Vector128.Load(m + c - 1) & c3)
                    + ((Vector128.Load(m + c + 1) & c5) + (Vector128.Load(b + c - 1) & c6) + (Vector128.Load(b + c) & c7) + (Vector128.Load(b + c + 1) & c8));
                Vector128<ushort> mean;
                if (deep)
                {
                    // The sum may have wrapped. That of the samples' eighths cannot, and leaves a small remainder.
                    Vector128<ushort> eighths =
                        ((Vector128.Load(a + c - 1) >> 3) & c0) + ((Vector128.Load(a + c) >> 3) & c1) + ((Vector128.Load(a + c + 1) >> 3) & c2) + ((Vector128.Load(m + c - 1) >> 3) & c3)
                        + ((Vector128.Load(m + c + 1) >> 3) & c5) + ((Vector128.Load(b + c - 1) >> 3) & c6) + ((Vector128.Load(b + c) >> 3) & c7) + ((Vector128.Load(b + c + 1) >> 3) & c8);
                    sum -= eighths << 3;
                    mean = Pack.Words(Mean(Samples128.Lower(eighths) * 8 + Samples128.Lower(sum), lowerShare), Mean(Samples128.Upper(eighths) * 8 + Samples128.Upper(sum), upperShare));
                }
                else
                {
                    mean = Pack.Words(Mean(Samples128.Lower(sum), lowerShare), Mean(Samples128.Upper(sum), upperShare));
                }

                Vector128.ConditionalSelect(clean, Vector128.Load(m + c), mean).Store(result + x + c);
            }

            // An impulse among impulses is rare, and takes the pixel with the smallest sum.
            if (Vector128.EqualsAny(neighbours | clean, default))
            {
                for (nint lane = 0; lane < Math.Min(Words, width - x); lane++)
                {
                    int best = cleanMiddle[x + (BestLine - CleanLine) * Pitch + lane];
                    ushort* pixel = (best < 3 ? a - 1 : best < 6 ? m - 4 : b - 7) + best + lane;
                    for (nint c = 0; c < end && (neighbours | clean)[(int)lane] == 0; c += Pitch)
                    {
                        result[x + c + lane] = pixel[c];
                    }
                }
            }
        }
    }

    // A mean of up to eight is a half exactly, or at least 1/14 from one: the extra 1/32 outweighs the share's rounding.
    [MethodImpl(Jit.Inline)]
    private static Vector128<int> Mean(Vector128<float> sum, Vector128<float> share) =>
        Vector128.ConvertToInt32Native(Vector128.MultiplyAddEstimate(sum, share, Vector128.Create(0.5f + 1f / 32)));
}
