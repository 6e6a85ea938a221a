using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Rotf;

/// <summary>
/// One window's trimmed sums in the definition's own arithmetic, for the rare decisions that are too close for fixed
/// point. Each lane is one of its pixels.
/// </summary>
internal static unsafe class ExactWindow128
{
    // Nine pixels, rounded up to the widest vector.
    private const int Lanes = 16;

    /// <summary>
    /// For the window at (x, y): the place of the first pixel with the smallest sum, and by how much the centre's sum
    /// exceeds that.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static (int Best, float Excess) Rank(in RowRing ring, int x, int y, int channels, int k)
    {
        float* red = stackalloc float[4 * Lanes];
        float* green = red + Lanes, blue = green + Lanes, sums = blue + Lanes;
        new Span<float>(red, 3 * Lanes).Clear();
        int nextChannel = channels == 3 ? RowRing.Pitch : 0;
        for (int row = 0, place = 0; row < 3; row++)
        {
            ushort* sample = ring.Words(y + row - 1) + x - 1;
            for (int column = 0; column < 3; column++, place++, sample++)
            {
                red[place] = *sample;
                green[place] = sample[nextChannel];
                blue[place] = sample[2 * nextChannel];
            }
        }

        // The smallest squares, in order. The first is a pixel's zero distance to itself.
        Vector128<float>* nearest = stackalloc Vector128<float>[9];
        for (int first = 0; first < 9; first += Vector128<float>.Count)
        {
            for (int i = 0; i <= k; i++)
            {
                nearest[i] = Vector128.Create(float.MaxValue);
            }

            for (int other = 0; other < 9; other++)
            {
                Vector128<float> r = Vector128.Load(red + first) - Vector128.Create(red[other]);
                Vector128<float> g = Vector128.Load(green + first) - Vector128.Create(green[other]);
                Vector128<float> b = Vector128.Load(blue + first) - Vector128.Create(blue[other]);

                // Floats that are not negative order as their bits do.
                Vector128<int> square = (r * r + g * g + b * b).AsInt32();
                for (int i = 0; i <= k; i++)
                {
                    Sorting128.Order(ref ((Vector128<int>*)nearest)[i], ref square);
                }
            }

            Vector128<float> sum = default;
            for (int i = 1; i <= k; i++)
            {
                sum += Vector128.Sqrt(nearest[i]);
            }

            sum.Store(sums + first);
        }

        int best = 0;
        for (int place = 1; place < 9; place++)
        {
            best = sums[place] < sums[best] ? place : best;
        }

        return (best, sums[Pixels.Centre] - sums[best]);
    }
}
