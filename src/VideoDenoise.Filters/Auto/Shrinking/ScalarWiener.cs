using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Shrinking;

internal sealed class ScalarWiener(Workspace space, BlockNoise noise) : IShrinkage
{
    private readonly Surface[] _corrections = Block.NewMaps(space), _clean = space.NewFrame();

    public void Run(int channel, ReadOnlyEstimate fused, ReadOnlyPilot pilot, IRowSink output)
    {
        ReadOnlySurface variance = fused.Variance;
        Surface corrections = _corrections[channel];
        FindBlotches(channel, pilot.Sums, variance, corrections);
        float bias = corrections.MeanBetweenEdges();
        corrections.Add(pilot.Residues);
        ReadOnlySurface[] sources =
            [fused.Pixels.Grown(ShrinkRule.GridShift), pilot.Pixels.Grown(ShrinkRule.GridShift)];
        ScalarBlocks.Walk(sources, [_clean[channel].Grown(ShrinkRule.GridShift)], reach: 0, (blocks, column, row) =>
        {
            int x = Plane.Mirror(column, variance.Width), y = Plane.Mirror(row, variance.Height);
            float Level(int k) =>
                ShrinkRule.WienerNoise(channel) * (variance[x, y] + noise.Frozen(channel))
                    * noise.Power(channel, x, y, k);

            float[] block = blocks[0];
            float faint = ShrinkRule.FaintDetail
                * Math.Clamp(Enumerable.Range(1, Block.Area - 1).Average(k => block[k] * block[k] / Level(k)) - 1, 0,
                    1);
            block[0] += Enumerable.Range(0, 4)
                .Average(i => corrections[column - i % 2, row - i / 2] - bias) / Block.Size;
            for (int k = 1; k < Block.Area; k++)
            {
                float signal = Numbers.Square(blocks[1][k]) / Level(k) + faint;
                block[k] *= signal / (signal + 1);
            }
        });
        ScalarBlocks.Store(_clean[channel], output, channel);
    }

    private void FindBlotches(int channel, ReadOnlySurface sums, ReadOnlySurface variance, Surface corrections)
    {
        ScalarBlocks.Walk([sums], [corrections], reach: 1, (blocks, column, row) =>
        {
            int x = Math.Min(column * Block.Step, sums.Width - 1), y = Math.Min(row * Block.Step, sums.Height - 1);
            float level = Block.Area * variance[x, y] * noise.Power(channel, x, y, 0);
            for (int k = 0; k < Block.Area; k++)
            {
                bool sought = k > 0 && Math.Max(k % Block.Size, k / Block.Size) < ShrinkRule.BlotchBand;
                float power = Numbers.Square(blocks[0][k]) / (level * Block.PowerInSums(k));
                blocks[0][k] *= sought ? Math.Clamp(power / ShrinkRule.BlotchRamp - ShrinkRule.BlotchStart, 0, 1) - 1 : 0;
            }
        });
    }
}
