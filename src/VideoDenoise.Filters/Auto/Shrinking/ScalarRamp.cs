using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Shrinking;

internal sealed class ScalarRamp(Workspace space, BlockNoise noise) : IShrinkage
{
    private readonly Surface[] _clean = space.NewFrame();

    public static float Gain(float length, float value, float noisePower) =>
        Math.Clamp(value * value / (length * noisePower) - ShrinkRule.RampStart, 0, 1);

    public void Run(int channel, ReadOnlyEstimate fused, ReadOnlyPilot pilot, IRowSink output)
    {
        ScalarBlocks.Walk([fused.Pixels], [_clean[channel]], reach: 0, (blocks, column, row) =>
        {
            for (int k = 1; k < Block.Area; k++)
            {
                blocks[0][k] *= Gain(ShrinkRule.RampLength(channel), blocks[0][k],
                    (fused.Variance[column, row] + noise.Frozen(channel)) * noise.Power(channel, column, row, k));
            }
        });
        ScalarBlocks.Store(_clean[channel], output, channel);
    }
}
