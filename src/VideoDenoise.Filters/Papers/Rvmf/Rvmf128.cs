using VideoDenoise.Filters.Papers.Vmf;
using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Rvmf;

/// <summary>
/// The kernel of <c>mvmf</c> and <c>rvmf</c>, for colour. It breaks every tie as the definition does.
/// </summary>
internal sealed unsafe class Rvmf128(RvmfSettings settings) : Vmf128
{
    protected override void Refine(in RowRing ring, int y, ushort* places, float* work, ushort* result)
    {
        int width = ring.Tile.Width;
        for (int pixel = 0; pixel < 9; pixel++)
        {
            float* pixels = ring.Floats(y + pixel / 3 - 1) + pixel % 3 - 1;
            MeasureDissimilarity(pixels, result, work + pixel * Pitch, width);
        }

        ushort* peers = stackalloc ushort[Pitch];
        ChoosePeers((uint*)work, places, peers, width);
        ushort** window = stackalloc ushort*[9];
        for (int pixel = 0; pixel < 9; pixel++)
        {
            window[pixel] = ring.Words(y + pixel / 3 - 1) + pixel % 3 - 1;
        }

        if (settings.BitDepth <= 12)
        {
            Repair<ushort>(window, peers, places, result, width);
        }
        else
        {
            Repair<uint>(window, peers, places, result, width);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void MeasureDissimilarity(float* pixels, ushort* medians, float* target, nint count)
    {
        // A difference times the short head of 1 / max is exact, so adding the tail's share rounds as a division would.
        double reciprocal = 1.0 / settings.MaxValue;
        double head = Math.ScaleB(Math.Floor(Math.ScaleB(reciprocal, 23)), -23);
        Vector128<float> heads = Vector128.Create((float)head), tails = Vector128.Create((float)(reciprocal - head));
        Vector128<float> one = Vector128<float>.One, tieBreak = Vector128.Create(settings.TieBreak);
        for (nint x = 0; x < count; x += Floats)
        {
            Vector128<float> r = Difference(medians + x, pixels + x);
            Vector128<float> g = Difference(medians + x + Pitch, pixels + x + Pitch);
            Vector128<float> b = Difference(medians + x + 2 * Pitch, pixels + x + 2 * Pitch);
            Vector128<float> distance = Vector128.Sqrt(r * r + g * g + b * b);
            r = one - Vector128.MultiplyAddEstimate(r, heads, r * tails);
            g = one - Vector128.MultiplyAddEstimate(g, heads, g * tails);
            b = one - Vector128.MultiplyAddEstimate(b, heads, b * tails);
            ((one - r * g) * (one - g * b) * (one - r * b) + tieBreak * distance).Store(target + x);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Difference(ushort* words, float* floats) =>
        Vector128.Abs(Samples128.LoadFloats(words) - Vector128.Load(floats));

    // Sets a bit for each of the t most similar pixels. Dissimilarity is never negative, so it orders as its bits do.
    [MethodImpl(Jit.Hot)]
    private void ChoosePeers(uint* dissimilarity, ushort* places, ushort* peers, nint count)
    {
        int t = settings.T;
        for (nint x = 0; x < count; x += Floats)
        {
            // The first is the vector median itself. A float's exponent makes 2 to the power of its place.
            Vector128<int> exponent = (Widening128.Load(places + x) << 23) + Vector128<float>.One.AsInt32();
            Vector128<int> chosen = Vector128.ConvertToInt32Native(exponent.AsSingle());
            for (int peer = 1; peer < t; peer++)
            {
                Vector128<uint> least = Vector128<uint>.AllBitsSet;
                Vector128<int> best = default, bit = Vector128<int>.One;
                uint* end = dissimilarity + x + 9 * Pitch;
                for (uint* line = dissimilarity + x; line < end; line += Pitch, bit += bit)
                {
                    Vector128<uint> isFree = Vector128.Equals(chosen & bit, default).AsUInt32();
                    Vector128<uint> next = Vector128.ConditionalSelect(isFree, Vector128.Load(line), least);
                    best = Vector128.ConditionalSelect(Vector128.LessThan(next, least).AsInt32(), bit, best);
                    least = Vector128.Min(least, next);
                }

                chosen |= best;
            }

            Pack.Words(chosen, chosen).Store(peers + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Repair<T>(ushort** window, ushort* peers, ushort* places, ushort* result, nint count)
        where T : unmanaged
    {
        // For each pixel, all ones if it is no peer, and all ones if it comes before the vector median.
        Vector128<T>* nonPeers = stackalloc Vector128<T>[2 * 9];
        Vector128<T>* earlier = nonPeers + 9;
        Vector128<T> cleanRanks = Lanes<T>(settings.T);
        bool keepsClean = settings.KeepsCleanChannels;
        for (nint x = 0; x < count; x += Vector128<T>.Count)
        {
            for (int pixel = 0; pixel < 9; pixel++)
            {
                nonPeers[pixel] = Vector128.Equals(Load<T>(peers + x) & Lanes<T>(1 << pixel), default);
                earlier[pixel] = Vector128.GreaterThan(Load<T>(places + x), Lanes<T>(pixel));
            }

            for (nint at = x; at < x + 3 * Pitch; at += Pitch)
            {
                Vector128<T> w0 = Load<T>(window[0] + at), w1 = Load<T>(window[1] + at), w2 = Load<T>(window[2] + at);
                Vector128<T> w3 = Load<T>(window[3] + at), w4 = Load<T>(window[4] + at), w5 = Load<T>(window[5] + at);
                Vector128<T> w6 = Load<T>(window[6] + at), w7 = Load<T>(window[7] + at), w8 = Load<T>(window[8] + at);
                Vector128<T> own = Load<T>(result + at);
                Vector128<T> ownKey = Key(own, w0, w1, w2, w3, w4, w5, w6, w7, w8);
                Vector128<T> least = Vector128<T>.AllBitsSet, best = default, rank = default;
                for (nint pixel = 8; pixel >= 0; pixel--)
                {
                    Vector128<T> value = Load<T>(window[pixel] + at);
                    Vector128<T> key = Key(value, w0, w1, w2, w3, w4, w5, w6, w7, w8);
                    if (keepsClean)
                    {
                        rank -= Vector128.LessThan(key, ownKey - earlier[pixel]);
                    }

                    key |= nonPeers[pixel];
                    least = Vector128.Min(least, key);
                    best = Vector128.ConditionalSelect(Vector128.Equals(least, key), value, best);
                }

                if (keepsClean)
                {
                    best = Vector128.ConditionalSelect(Vector128.LessThan(rank, cleanRanks), own, best);
                }

                Store(best, result + at);
            }
        }
    }

    // Orders a window's samples as their sums of differences do: |a - b| = 2 max(a, b) - a - b, and the b are the same
    // for all nine. At 12 bits it fits a word.
    [MethodImpl(Jit.Inline)]
    private static Vector128<T> Key<T>(
        Vector128<T> value,
        Vector128<T> w0, Vector128<T> w1, Vector128<T> w2,
        Vector128<T> w3, Vector128<T> w4, Vector128<T> w5,
        Vector128<T> w6, Vector128<T> w7, Vector128<T> w8)
        where T : unmanaged
    {
        Vector128<T> top = Vector128.Max(value, w0) + Vector128.Max(value, w1) + Vector128.Max(value, w2);
        Vector128<T> middle = Vector128.Max(value, w3) + Vector128.Max(value, w4) + Vector128.Max(value, w5);
        Vector128<T> bottom = Vector128.Max(value, w6) + Vector128.Max(value, w7) + Vector128.Max(value, w8);
        Vector128<T> sum = top + middle + bottom;
        return sum + sum - value * Lanes<T>(9);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<T> Lanes<T>(int value) where T : unmanaged =>
        sizeof(T) == 2 ? Vector128.Create((ushort)value).As<ushort, T>() : Vector128.Create(value).As<int, T>();

    [MethodImpl(Jit.Inline)]
    private static Vector128<T> Load<T>(ushort* words) where T : unmanaged =>
        sizeof(T) == 2 ? Vector128.Load((T*)words) : Widening128.Load(words).As<int, T>();

    [MethodImpl(Jit.Inline)]
    private static void Store<T>(Vector128<T> lanes, ushort* words) where T : unmanaged
    {
        Vector128<ushort> packed = sizeof(T) == 2 ? lanes.AsUInt16() : Pack.Words(lanes.AsInt32(), lanes.AsInt32());
        Unsafe.CopyBlockUnaligned(words, &packed, (uint)(Vector128<T>.Count * sizeof(ushort)));
    }
}
