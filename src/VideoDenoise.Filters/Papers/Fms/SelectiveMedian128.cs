using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Fms;

/// <summary>
/// Replaces each noisy sample by the median of the nearest clean ones. All lanes search outward together.
/// </summary>
internal sealed unsafe class SelectiveMedian128(FmsSettings settings)
{
    // The ring holds samples in its first line, and the detector's marks in its second.
    private const int Marks = RowRing.Pitch;

    private readonly (int X, int Y)[] _search = [.. Pixels.NearestFirst(settings.Rings)];

    private static int Words => Vector128<ushort>.Count;

    [MethodImpl(Jit.Hot)]
    public void Run(in FmsPass pass, Tile tile, Scratch scratch)
    {
        int rings = settings.Rings;
        RowRing ring = new(scratch, tile, halo: rings, rows: 2 * rings + 1, lines: (1, 0), spareLines: 2);
        float* result = (float*)ring.Spare;
        ushort** rows = stackalloc ushort*[2 * rings + 1];
        for (int y = -2 * rings; y < tile.Height; y++)
        {
            ushort* newest = ring.Words(y + rings);
            Rows128.Load(pass.Input, pass.Channel, tile.X - rings, tile.Y + y + rings, ring.Columns, newest - rings);
            Rows128.Load(pass.Noisy, 0, tile.X - rings, tile.Y + y + rings, ring.Columns, newest - rings + Marks);
            for (int i = 0; i < 2 * rings; i++)
            {
                rows[i] = rows[i + 1];
            }

            rows[2 * rings] = newest;
            if (y >= 0)
            {
                Replace(rows + rings, tile.Width, result);
                Diffusion128.StoreRow(result, pass, tile, y, last: pass.StepsLeft == 0);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Replace(ushort** rows, nint width, float* result)
    {
        // Only the lower half of the values found need be kept, in order.
        nint kept = settings.N / 2 + 1;
        Vector128<ushort>* sorted = stackalloc Vector128<ushort>[(int)kept];
        Vector128<short> n = Vector128.Create((short)settings.N);
        for (nint x = 0; x < width; x += Words)
        {
            Vector128<short> inside =
                Vector128.LessThan(Vector128<short>.Indices, Vector128.Create((short)(width - x)));
            Vector128<short> wanted = Vector128.AndNot(n & inside, IsClean(rows[0] + x));
            Vector128<short> missing = wanted;
            for (nint i = 0; i < kept; i++)
            {
                sorted[i] = Vector128<ushort>.AllBitsSet;
            }

            foreach ((int dx, int dy) in _search)
            {
                if (missing == default)
                {
                    break;
                }

                ushort* neighbour = rows[dy] + x + dx;
                Vector128<short> taken = IsClean(neighbour) & Vector128.GreaterThan(missing, default);
                missing += taken;
                Vector128<ushort> value = Vector128.Load(neighbour) | ~taken.AsUInt16();
                for (nint i = 0; i < kept; i++)
                {
                    Sorting128.Order(ref sorted[i], ref value);
                }
            }

            // Where none was found, neither place is reached, and the sample stays.
            Vector128<short> lastFound = wanted - missing - Vector128<short>.One;
            Vector128<short> lowPlace = lastFound >> 1;
            Vector128<short> highPlace = lastFound - lowPlace;
            highPlace |= lastFound >> 15;
            Vector128<ushort> low = Vector128.Load(rows[0] + x), high = low;
            for (nint i = 0; i < kept; i++, lowPlace -= Vector128<short>.One, highPlace -= Vector128<short>.One)
            {
                low = Vector128.ConditionalSelect(Vector128.Equals(lowPlace, default).AsUInt16(), sorted[i], low);
                high = Vector128.ConditionalSelect(Vector128.Equals(highPlace, default).AsUInt16(), sorted[i], high);
            }

            ((Samples128.Lower(low) + Samples128.Lower(high)) * 0.5f).Store(result + x);
            ((Samples128.Upper(low) + Samples128.Upper(high)) * 0.5f).Store(result + x + Words / 2);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<short> IsClean(ushort* sample) =>
        Vector128.Equals(Vector128.Load(sample + Marks), default).AsInt16();
}
