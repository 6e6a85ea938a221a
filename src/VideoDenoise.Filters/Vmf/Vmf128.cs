namespace VideoDenoise.Filters.Vmf;

/// <summary>
/// The kernel of <c>vmf</c>, for colour. Sums often tie or nearly so, and the pixels that tie can be far apart. So it
/// takes exact roots and adds floats in the definition's order, and picks the very same pixel.
/// </summary>
internal unsafe class Vmf128 : ITileKernel
{
    protected const int Pitch = RowRing.Pitch;

    private const int Reach = 2;
    private const int Rows = 3;

    protected static int Words => Vector128<ushort>.Count;

    protected static int Floats => Vector128<float>.Count;

    [MethodImpl(Jit.Hot)]
    public void Filter(in Picture input, in Picture output, Tile tile, Scratch scratch)
    {
        RowRing ring = new(scratch, tile, halo: 1, Rows, lines: (Rows, 2 * PairLines.Count(Reach)), spareLines: 4 + 2 * 9);
        ushort* result = ring.Spare, places = result + 3 * Pitch;
        float* sums = (float*)(places + Pitch);

        // Where each of a window's pixels finds its distances to the other eight. It repeats as the ring turns.
        float** pairs = stackalloc float*[Rows * 72];
        for (int y = 0; y < Rows; y++)
        {
            ring.FindWindowPairs(0, y, pairs + 72 * y);
        }

        for (int y = -1; y <= tile.Height; y++)
        {
            Rows128.Load(input, ring, y);
            Rows128.ToFloats(ring, y, 3, 1);
            for (int up = 0; up <= Math.Min(Reach, y + 1); up++)
            {
                int left = up == 0 ? 1 : -Reach;
                Measure(ring.Floats(y) - 1, ring.Floats(y - up) - 1 - left, ring.Line<float>(y, PairLines.Index(Reach, left, up)) - 1, Reach - left + 1, ring.Columns);
            }

            if (y > 0)
            {
                for (int pixel = 0; pixel < 9; pixel++)
                {
                    Sum(pairs + 72 * ((y - 1) % Rows) + 8 * pixel, sums + pixel * Pitch, tile.Width);
                }

                FindLeast(sums, places, tile.Width);
                Pick(ring, y - 1, places, result);
                Refine(ring, y - 1, places, sums, result);
                Rows128.Store(result, output, tile, y - 1);
            }
        }
    }

    /// <summary>May change a row's vector medians, given their places in their windows and nine lines to work in.</summary>
    protected virtual void Refine(in RowRing ring, int y, ushort* places, float* work, ushort* result)
    {
    }

    /// <summary>Finds, column by column, the first of nine lines that holds the smallest number.</summary>
    [MethodImpl(Jit.Hot)]
    protected static void FindLeast(float* lines, ushort* places, nint count)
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

    [MethodImpl(Jit.Hot)]
    private static void Measure(float* own, float* others, float* target, nint lines, nint count)
    {
        for (float* end = own + count; own < end; own += Floats, others += Floats, target += Floats)
        {
            Vector128<float> red = Vector128.Load(own), green = Vector128.Load(own + Pitch), blue = Vector128.Load(own + 2 * Pitch);
            float* line = target;
            for (float* other = others, last = others - lines; other > last; other--, line += Pitch)
            {
                Vector128<float> r = red - Vector128.Load(other), g = green - Vector128.Load(other + Pitch), b = blue - Vector128.Load(other + 2 * Pitch);
                Vector128.Sqrt(r * r + g * g + b * b).Store(line);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Sum(float** distances, float* sums, nint count)
    {
        float* p0 = distances[0], p1 = distances[1], p2 = distances[2], p3 = distances[3];
        float* p4 = distances[4], p5 = distances[5], p6 = distances[6], p7 = distances[7];
        for (nint x = 0; x < count; x += Floats)
        {
            (Vector128.Load(p0 + x) + Vector128.Load(p1 + x) + Vector128.Load(p2 + x) + Vector128.Load(p3 + x)
                + Vector128.Load(p4 + x) + Vector128.Load(p5 + x) + Vector128.Load(p6 + x) + Vector128.Load(p7 + x)).Store(sums + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Pick(in RowRing ring, int y, ushort* places, ushort* result)
    {
        ushort** rows = stackalloc ushort*[] { ring.Words(y - 1), ring.Words(y), ring.Words(y + 1) };
        for (nint x = 0, width = ring.Tile.Width; x < width; x += Words)
        {
            Vector128<ushort> place = Vector128.Load(places + x), r = default, g = default, b = default;
            for (nint row = 0; row < 3; row++, place -= Vector128.Create((ushort)3))
            {
                ushort* pixel = rows[row] + x;
                Vector128<ushort> left = Vector128.Equals(place, default), middle = Vector128.Equals(place, Vector128<ushort>.One), right = Vector128.Equals(place, Vector128.Create((ushort)2));
                r |= Chosen(pixel, left, middle, right);
                g |= Chosen(pixel + Pitch, left, middle, right);
                b |= Chosen(pixel + 2 * Pitch, left, middle, right);
            }

            r.Store(result + x);
            g.Store(result + x + Pitch);
            b.Store(result + x + 2 * Pitch);
        }

        [MethodImpl(Jit.Inline)]
        static Vector128<ushort> Chosen(ushort* sample, Vector128<ushort> left, Vector128<ushort> middle, Vector128<ushort> right) =>
            (Vector128.Load(sample - 1) & left) | (Vector128.Load(sample) & middle) | (Vector128.Load(sample + 1) & right);
    }
}
