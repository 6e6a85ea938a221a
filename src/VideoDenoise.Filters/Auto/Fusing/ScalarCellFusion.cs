using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Fusing;

internal sealed class ScalarCellFusion(BlockNoise noise) : IFusion
{
    private const int Cell = Block.Step;

    public void Run(
        int channel, ReadOnlySurface now, ReadOnlyEstimate past, float offset, Gates gates, Estimate fused, Pilot pilot)
    {
        var keeps = new float[fused.Variance.Width, fused.Variance.Height];
        foreach ((int column, int row) in fused.Variance.Places())
        {
            float weight = noise.Weights[channel][column, row] / noise.Tails(channel);
            float pastNoise = past.Variance[column, row], expected = 1 + MathF.Min(pastNoise, gates.MostExpected);
            float around = Enumerable.Range(0, 9)
                .Sum(i => Power(column + i % 3 - 1, row + i / 3 - 1) * (1 + i % 3 % 2) * (1 + i / 3 % 2)) / 16;
            keeps[column, row] = 1 / (1 + pastNoise + gates.Drift + gates.Cells.Change(around * weight, expected)
                + gates.Cell.Change(Power(column, row) * weight / noise.Tails(channel), expected));
            fused.Variance[column, row] = 1 - keeps[column, row];
        }

        foreach ((int x, int y) in fused.Pixels.Places())
        {
            fused.Pixels[x, y] = float.Lerp(now[x, y], past.Pixels[x, y] + offset, keeps[x / Cell, y / Cell]);
        }

        fused.Pixels.Mirror(0, fused.Pixels.Height, Surface.Border);

        // A map has one row and column more than there are cells.
        float Power(int column, int row) => Enumerable.Range(0, Cell * Cell).Average(i =>
        {
            int x = Math.Clamp(column, 0, fused.Variance.Width - 2) * Cell + i % Cell,
                y = Math.Clamp(row, 0, fused.Variance.Height - 2) * Cell + i / Cell;
            return Numbers.Square(now[x, y] - past.Pixels[x, y] - offset);
        });
    }
}
