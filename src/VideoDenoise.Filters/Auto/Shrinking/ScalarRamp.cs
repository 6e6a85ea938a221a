using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Shrinking;

internal sealed class ScalarRamp(Workspace space, BlockNoise noise) : IShrinkage
{
    private readonly Surface[] _clean = space.NewFrame();

    public void Run(int channel, ReadOnlyEstimate fused, ReadOnlyPilot pilot, IRowSink output)
    {
        ScalarBlocks.Walk([fused.Pixels], [_clean[channel]], reach: 0, (blocks, column, row) =>
        {
            for (int k = 1; k < Block.Area; k++)
            {
                float power = (fused.Variance[column, row] + noise.Frozen(channel)) * noise.Power(channel, column, row, k);
                float length = ShrinkRule.RampLength(channel, k % Block.Size + k / Block.Size, noise.Tails(channel));
                blocks[0][k] *= MathF.Min(Numbers.Square(blocks[0][k]) / (length * power), 1);
            }
        });
        ScalarBlocks.Store(_clean[channel], output, channel);
    }
}
