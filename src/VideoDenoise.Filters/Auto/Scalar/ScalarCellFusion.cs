namespace VideoDenoise.Filters.Auto;

internal sealed class ScalarCellFusion(BlockNoise noise) : IFusion
{
    private const int Cell = Block.Step;

    public void Run(int channel, Estimate now, Estimate past, float offset, Estimate fused, Pilot pilot)
    {
        var keeps = new float[fused.Left.Width, fused.Left.Height];
        foreach ((int column, int row) in fused.Left.Places())
        {
            float weight = noise.Weights[channel][column, row], own = now.Left[column, row],
                expected = own + past.Left[column, row];
            float around = Enumerable.Range(0, 9)
                .Sum(i => Power(column + i % 3 - 1, row + i / 3 - 1) * (1 + i % 3 % 2) * (1 + i / 3 % 2)) / 16;
            keeps[column, row] = own / (expected + FusionRule.Drift + FusionRule.Cells.Change(around * weight, expected)
                + FusionRule.Cell.Change(Power(column, row) * weight, expected));
            fused.Left[column, row] = own * (1 - keeps[column, row]);
        }

        foreach ((int x, int y) in fused.Pixels.Places())
        {
            fused.Pixels[x, y] = float.Lerp(now.Pixels[x, y], past.Pixels[x, y] + offset, keeps[x / Cell, y / Cell]);
        }

        fused.Pixels.Mirror(0, fused.Pixels.Height, Surface.Border);

        // A map has one row and column more than there are cells.
        float Power(int column, int row) => Enumerable.Range(0, Cell * Cell).Average(i =>
        {
            int x = Math.Clamp(column, 0, fused.Left.Width - 2) * Cell + i % Cell,
                y = Math.Clamp(row, 0, fused.Left.Height - 2) * Cell + i / Cell;
            return Numbers.Square(now.Pixels[x, y] - past.Pixels[x, y] - offset);
        });
    }
}
