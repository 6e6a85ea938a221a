using System.Numerics;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Checking;

/// <summary>
/// Looks for a subject in what was removed from a frame's brightness. Under noise alone, a matched filter's response has
/// a deviation of one at most. A cell's evidence is its greatest squared response, and what those around it have over a
/// floor, since a front is too faint for any one short line.
/// </summary>
internal sealed unsafe class ResidualTest(Workspace space, NoiseModel noise, float strength, LossLog log)
{
    // The filters reach this many cells, and past an edge they would meet each sample twice.
    private const int Margin = 2;

    // A cell's squared response counts for a neighbour from the first on, and is looked at itself from the second.
    private const float Floor = 16, Notable = 24;

    // The side of a square of cells: as long as a line filter.
    private const int Square = 2 * Margin + 1;

    /// <summary>The sums of 2x2 pixels that were removed.</summary>
    public Surface Half { get; } = space.NewSurface(2 * noise.Variance.Columns, 2 * noise.Variance.Rows);

    /// <summary>Each cell's greatest squared response to a line, a blob or a disc.</summary>
    public Maps Responses { get; } = space.NewCells(0, 1);

    public NoiseModel Noise => noise;

    /// <summary>A sum of <see cref="Half"/> has the cell's variance over this. The core was told more than was measured.</summary>
    public float Unit => Numbers.Square(MathF.Max(strength, 1)) / (4 * MathF.Max(noise.Levels[1], noise.Levels[2]) * (1 + noise.Static));

    /// <summary>Takes a part of a clean row, which begins at an even column. A tile's rows come in order.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(int y, int left, int count, float* seen, float* clean)
    {
        float* target = Half[y / 2] + left / 2;
        for (int x = 0; x < count; x += 2 * Lanes256.Lanes, target += Lanes256.Lanes)
        {
            Vector256<float> sums = Lanes256.SumPairs(
                Vector256.Load(seen + x) - Vector256.Load(clean + x),
                Vector256.Load(seen + x + Lanes256.Lanes) - Vector256.Load(clean + x + Lanes256.Lanes));
            ((y & 1) == 0 ? sums : sums + Vector256.Load(target)).Store(target);
        }
    }

    /// <summary>Tells the log of the worst place, once the responses are known.</summary>
    [MethodImpl(Jit.Hot)]
    public void Conclude()
    {
        (int right, int bottom) = (space.Width() / Tile.Cell - Margin, space.Height() / Tile.Cell - Margin);
        (float Evidence, int X, int Y) worst = default;
        for (int row = Margin; row < bottom; row++)
        {
            float* responses = Responses[row, 0];
            for (int first = Margin; first < right; first += Vector<float>.Count)
            {
                bool any = Vector.GreaterThanAny(Vector.Load(responses + first), new(Notable));
                for (int x = first; any && x < Math.Min(first + Vector<float>.Count, right); x++)
                {
                    if (responses[x] > Notable && responses[x] + Around(x, row, right, bottom) is var evidence && evidence > worst.Evidence)
                    {
                        worst = (evidence, x, row);
                    }
                }
            }
        }

        log.Note((worst.X + 0.5) * Tile.Cell / space.Width(), (worst.Y + 0.5) * Tile.Cell / space.Height(), MathF.Sqrt(worst.Evidence));
    }

    /// <summary>What the strongest cell of each of the eight squares around a cell has over the floor.</summary>
    [MethodImpl(Jit.Hot)]
    private float Around(int column, int row, int right, int bottom)
    {
        float sum = 0;
        for (int square = 0; square < 9; square += square == 3 ? 2 : 1)
        {
            (int left, int top) = (column + (square % 3 - 1) * Square - Square / 2, row + (square / 3 - 1) * Square - Square / 2);
            float most = Floor;
            for (int y = Math.Max(top, Margin); y < Math.Min(top + Square, bottom); y++)
            {
                for (int x = Math.Max(left, Margin); x < Math.Min(left + Square, right); x++)
                {
                    most = float.MaxNative(most, Responses[y, 0][x]);
                }
            }

            sum += most - Floor;
        }

        return sum;
    }
}
