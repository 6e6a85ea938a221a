using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Vmf;

/// <summary>
/// The kernel of <c>vmf</c>, for colour. Sums often tie or nearly so, and the pixels that tie can be far apart. So it
/// takes exact roots and adds floats in the definition's order, and picks the very same pixel.
/// </summary>
internal unsafe class Vmf128 : ITileKernel
{
    protected const int Pitch = RowRing.Pitch;

    private const int Reach = WindowPairs128.Reach;
    private const int Rows = 3;

    public int Overhang => 2;

    protected static int Words => Vector128<ushort>.Count;

    protected static int Floats => Vector128<float>.Count;

    [MethodImpl(Jit.Hot)]
    public void Filter(in Picture input, in Picture output, Tile tile, Scratch scratch)
    {
        RowRing ring =
            new(scratch, tile, halo: 1, Rows, lines: (Rows, 2 * PairLines.Count(Reach)), spareLines: 4 + 2 * 9);
        ushort* result = ring.Spare;
        ushort* places = result + 3 * Pitch;
        float* work = (float*)(places + Pitch);
        for (int y = -1; y <= tile.Height; y++)
        {
            Rows128.Load(input, ring, y);
            Rows128.ToFloats(ring, y, 3, 1);
            for (int up = 0; up <= Math.Min(Reach, y + 1); up++)
            {
                int left = up == 0 ? 1 : -Reach;
                float* target = ring.Line<float>(y, PairLines.Index(Reach, left, up)) - 1;
                Measure(ring.Floats(y) - 1, ring.Floats(y - up) - 1 - left, target, Reach - left + 1, ring.Columns);
            }

            if (y > 0)
            {
                float* top = ring.Line<float>(y - 2, 0), middle = ring.Line<float>(y - 1, 0);
                WindowPairs128.Walk(top, middle, ring.Line<float>(y, 0), places, tile.Width, default(ArgMin));
                Pick(ring, y - 1, places, result);
                Refine(ring, y - 1, places, work, result);
                Rows128.Store(result, output, tile, y - 1);
            }
        }
    }

    /// <summary>
    /// May change a row's vector medians, given their places in their windows and nine lines to work in.
    /// </summary>
    protected virtual void Refine(in RowRing ring, int y, ushort* places, float* work, ushort* result)
    {
    }

    [MethodImpl(Jit.Hot)]
    private static void Measure(float* own, float* others, float* target, nint lines, nint count)
    {
        for (float* end = own + count; own < end; own += Floats, others += Floats, target += Floats)
        {
            Vector128<float> red = Vector128.Load(own);
            Vector128<float> green = Vector128.Load(own + Pitch);
            Vector128<float> blue = Vector128.Load(own + 2 * Pitch);
            float* line = target;
            for (float* other = others, last = others - lines; other > last; other--, line += Pitch)
            {
                Vector128<float> r = red - Vector128.Load(other);
                Vector128<float> g = green - Vector128.Load(other + Pitch);
                Vector128<float> b = blue - Vector128.Load(other + 2 * Pitch);
                Vector128.Sqrt(r * r + g * g + b * b).Store(line);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Pick(in RowRing ring, int y, ushort* places, ushort* result)
    {
        ushort** rows = stackalloc ushort*[] { ring.Words(y - 1), ring.Words(y), ring.Words(y + 1) };
        for (nint x = 0, width = ring.Tile.Width; x < width; x += Words)
        {
            Vector128<ushort> place = Vector128.Load(places + x);
            Vector128<ushort> r = default, g = default, b = default;
            for (nint row = 0; row < 3; row++, place -= Vector128.Create((ushort)3))
            {
                ushort* pixel = rows[row] + x;
                Vector128<ushort> left = Vector128.Equals(place, default);
                Vector128<ushort> middle = Vector128.Equals(place, Vector128<ushort>.One);
                Vector128<ushort> right = Vector128.Equals(place, Vector128.Create((ushort)2));
                r |= Chosen(pixel, left, middle, right);
                g |= Chosen(pixel + Pitch, left, middle, right);
                b |= Chosen(pixel + 2 * Pitch, left, middle, right);
            }

            r.Store(result + x);
            g.Store(result + x + Pitch);
            b.Store(result + x + 2 * Pitch);
        }

        [MethodImpl(Jit.Inline)]
        static Vector128<ushort> Chosen(
            ushort* sample, Vector128<ushort> left, Vector128<ushort> middle, Vector128<ushort> right) =>
            (Vector128.Load(sample - 1) & left)
            | (Vector128.Load(sample) & middle)
            | (Vector128.Load(sample + 1) & right);
    }

    /// <summary>Finds the place of the first pixel with the smallest sum.</summary>
    private readonly struct ArgMin : IWindowRule128<float>
    {
        [MethodImpl(Jit.Inline)]
        public static Vector128<float> Sum(
            Vector128<float> d0, Vector128<float> d1, Vector128<float> d2, Vector128<float> d3,
            Vector128<float> d4, Vector128<float> d5, Vector128<float> d6, Vector128<float> d7) =>
                d0 + d1 + d2 + d3 + d4 + d5 + d6 + d7;

        [MethodImpl(Jit.Inline)]
        public Vector128<ushort> Decide(
            Vector128<float> s0, Vector128<float> s1, Vector128<float> s2, Vector128<float> s3, Vector128<float> s4,
            Vector128<float> s5, Vector128<float> s6, Vector128<float> s7, Vector128<float> s8)
        {
            Vector128<int> place = default;
            KeepLesser(ref s0, ref place, s1, 1);
            KeepLesser(ref s0, ref place, s2, 2);
            KeepLesser(ref s0, ref place, s3, 3);
            KeepLesser(ref s0, ref place, s4, 4);
            KeepLesser(ref s0, ref place, s5, 5);
            KeepLesser(ref s0, ref place, s6, 6);
            KeepLesser(ref s0, ref place, s7, 7);
            KeepLesser(ref s0, ref place, s8, 8);
            return Pack.Words(place, place);
        }

        [MethodImpl(Jit.Inline)]
        private static void KeepLesser(
            ref Vector128<float> least, ref Vector128<int> place, Vector128<float> next, int nextPlace)
        {
            Vector128<int> isLess = Vector128.LessThan(next, least).AsInt32();
            place = Vector128.ConditionalSelect(isLess, Vector128.Create(nextPlace), place);
            least = Vector128.MinNative(least, next);
        }
    }
}
