using VideoDenoise.Filters.Vmf;

namespace VideoDenoise.Filters.Rvmf;

/// <summary>The kernel of <c>mvmf</c> and <c>rvmf</c>, for colour. It breaks every tie as the definition does.</summary>
internal sealed unsafe class Rvmf128(RvmfSettings settings) : Vmf128
{
    protected override void Refine(in RowRing ring, int y, ushort* places, float* work, ushort* result)
    {
        int width = ring.Tile.Width;
        for (int pixel = 0; pixel < 9; pixel++)
        {
            MeasureUnlikeness(ring.Floats(y + pixel / 3 - 1) + pixel % 3 - 1, result, work + pixel * Pitch, width);
        }

        // The pixel most like the vector median is itself. Each peer is struck out of the lines, to find the next.
        ushort* next = stackalloc ushort[Pitch];
        StrikeOut(work, places, width);
        for (int peer = 1; peer < settings.T; peer++)
        {
            FindLeast(work, next, width);
            StrikeOut(work, next, width);
        }

        ushort** window = stackalloc ushort*[9];
        for (int pixel = 0; pixel < 9; pixel++)
        {
            window[pixel] = ring.Words(y + pixel / 3 - 1) + pixel % 3 - 1;
        }

        if (settings.BitDepth <= 12)
        {
            Repair<ushort>(window, work, places, result, width);
        }
        else
        {
            Repair<uint>(window, work, places, result, width);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void MeasureUnlikeness(float* pixels, ushort* medians, float* target, nint count)
    {
        // A difference times the short head of 1 / max is exact, so adding the tail's share rounds as a division would.
        double reciprocal = 1.0 / settings.MaxValue, head = Math.ScaleB(Math.Floor(Math.ScaleB(reciprocal, 23)), -23);
        Vector128<float> heads = Vector128.Create((float)head), tails = Vector128.Create((float)(reciprocal - head));
        Vector128<float> one = Vector128<float>.One, tieBreak = Vector128.Create(settings.TieBreak);
        for (nint x = 0; x < count; x += Floats)
        {
            Vector128<float> r = Vector128.Abs(Samples128.LoadFloats(medians + x) - Vector128.Load(pixels + x));
            Vector128<float> g = Vector128.Abs(Samples128.LoadFloats(medians + x + Pitch) - Vector128.Load(pixels + x + Pitch));
            Vector128<float> b = Vector128.Abs(Samples128.LoadFloats(medians + x + 2 * Pitch) - Vector128.Load(pixels + x + 2 * Pitch));
            Vector128<float> distance = Vector128.Sqrt(r * r + g * g + b * b);
            r = one - Vector128.MultiplyAddEstimate(r, heads, r * tails);
            g = one - Vector128.MultiplyAddEstimate(g, heads, g * tails);
            b = one - Vector128.MultiplyAddEstimate(b, heads, b * tails);
            ((one - r * g) * (one - g * b) * (one - r * b) + tieBreak * distance).Store(target + x);
        }
    }

    // Finds, column by column, the first of nine lines that holds the smallest number.
    [MethodImpl(Jit.Hot)]
    private static void FindLeast(float* lines, ushort* places, nint count)
    {
        for (nint x = 0; x < count; x += Words)
        {
            Vector128<float> least0 = Vector128.Load(lines + x), least1 = Vector128.Load(lines + x + Floats);
            Vector128<int> place0 = default, place1 = default, place = default;
            for (float* line = lines + x + Pitch, end = line + 8 * Pitch; line < end; line += Pitch)
            {
                Vector128<float> next0 = Vector128.Load(line), next1 = Vector128.Load(line + Floats);
                place += Vector128<int>.One;
                place0 = Vector128.Max(place0, place & Vector128.LessThan(next0, least0).AsInt32());
                place1 = Vector128.Max(place1, place & Vector128.LessThan(next1, least1).AsInt32());
                least0 = Vector128.MinNative(least0, next0);
                least1 = Vector128.MinNative(least1, next1);
            }

            Pack.Words(place0, place1).Store(places + x);
        }
    }

    // Makes each column's number at the given place infinite.
    [MethodImpl(Jit.Hot)]
    private static void StrikeOut(float* lines, ushort* places, nint count)
    {
        Vector128<float> infinity = Vector128.Create(float.PositiveInfinity);
        for (nint x = 0; x < count; x += Floats)
        {
            Vector128<int> place = Widening128.Load(places + x);
            for (float* line = lines + x, end = line + 9 * Pitch; line < end; line += Pitch, place -= Vector128<int>.One)
            {
                Vector128.MaxNative(Vector128.Equals(place, default).AsSingle() & infinity, Vector128.Load(line)).Store(line);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Repair<T>(ushort** window, float* struck, ushort* places, ushort* result, nint count) where T : unmanaged
    {
        Vector128<T>* strangers = stackalloc Vector128<T>[2 * 9], keys = strangers + 9;
        Vector128<T> soundRanks = Lanes<T>(settings.T);
        bool keepsSound = settings.KeepsSoundChannels;
        for (nint x = 0; x < count; x += Vector128<T>.Count)
        {
            for (nint pixel = 0; pixel < 9; pixel++)
            {
                strangers[pixel] = IsFinite<T>(struck + pixel * Pitch + x);
            }

            for (nint at = x; at < x + 3 * Pitch; at += Pitch)
            {
                Vector128<T> w0 = Load<T>(window[0] + at), w1 = Load<T>(window[1] + at), w2 = Load<T>(window[2] + at);
                Vector128<T> w3 = Load<T>(window[3] + at), w4 = Load<T>(window[4] + at), w5 = Load<T>(window[5] + at);
                Vector128<T> w6 = Load<T>(window[6] + at), w7 = Load<T>(window[7] + at), w8 = Load<T>(window[8] + at);
                Vector128<T> least = Vector128<T>.AllBitsSet, best = default;
                for (nint pixel = 8; pixel >= 0; pixel--)
                {
                    // |a - b| = 2 max(a, b) - a - b, and the b are the same for all nine. At 12 bits the key fits a word.
                    Vector128<T> value = Load<T>(window[pixel] + at);
                    Vector128<T> key = Vector128.Max(value, w0) + Vector128.Max(value, w1) + Vector128.Max(value, w2) + Vector128.Max(value, w3)
                        + Vector128.Max(value, w4) + Vector128.Max(value, w5) + Vector128.Max(value, w6) + Vector128.Max(value, w7) + Vector128.Max(value, w8);
                    key = key + key - ((value << 3) + value);
                    keys[pixel] = key;
                    key |= strangers[pixel];
                    least = Vector128.Min(least, key);
                    best = Vector128.ConditionalSelect(Vector128.Equals(least, key), value, best);
                }

                if (keepsSound)
                {
                    best = Vector128.ConditionalSelect(Vector128.LessThan(Rank(keys, Load<T>(places + x)), soundRanks), Load<T>(result + at), best);
                }

                Store(best, result + at);
            }
        }
    }

    // How many keys come before the one at the given place.
    [MethodImpl(Jit.Inline)]
    private static Vector128<T> Rank<T>(Vector128<T>* keys, Vector128<T> place) where T : unmanaged
    {
        Vector128<T> own = default, ahead = place, rank = Lanes<T>(9);
        for (nint pixel = 0; pixel < 9; pixel++, ahead -= Vector128<T>.One)
        {
            own |= keys[pixel] & Vector128.Equals(ahead, default);
        }

        // Until its own place is reached, an equal key comes before it too.
        own += Vector128<T>.One;
        for (nint pixel = 0; pixel < 9; pixel++, place -= Vector128<T>.One)
        {
            own += Vector128.Equals(place, default);
            rank += Vector128.Equals(Vector128.Min(keys[pixel], own), own);
        }

        return rank;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<T> Lanes<T>(int value) where T : unmanaged =>
        sizeof(T) == 2 ? Vector128.Create((ushort)value).As<ushort, T>() : Vector128.Create(value).As<int, T>();

    [MethodImpl(Jit.Inline)]
    private static Vector128<T> Load<T>(ushort* words) where T : unmanaged => sizeof(T) == 2 ? Vector128.Load((T*)words) : Widening128.Load(words).As<int, T>();

    [MethodImpl(Jit.Inline)]
    private static void Store<T>(Vector128<T> lanes, ushort* words) where T : unmanaged
    {
        Vector128<ushort> packed = sizeof(T) == 2 ? lanes.AsUInt16() : Pack.Words(lanes.AsInt32(), lanes.AsInt32());
        Unsafe.CopyBlockUnaligned(words, &packed, (uint)(Vector128<T>.Count * sizeof(ushort)));
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<T> IsFinite<T>(float* numbers) where T : unmanaged
    {
        Vector128<float> infinity = Vector128.Create(float.PositiveInfinity);
        Vector128<uint> lower = Vector128.LessThan(Vector128.Load(numbers), infinity).AsUInt32();
        return sizeof(T) == 4 ? lower.As<uint, T>() : Vector128.Narrow(lower, Vector128.LessThan(Vector128.Load(numbers + Floats), infinity).AsUInt32()).As<ushort, T>();
    }
}
