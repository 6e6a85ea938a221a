namespace VideoDenoise.Filters.Auto;

internal sealed class ScalarRamp(BlockNoise noise) : IShrinkage
{
    public static float Gain(float length, float value, float noisePower) =>
        Math.Clamp(value * value / (length * noisePower) - ShrinkRule.RampStart, 0, 1);

    public void Run(int channel, Estimate fused, Pilot pilot, Surface clean) => ScalarBlocks.Walk([fused.Pixels], [clean], reach: 0, (blocks, column, row) =>
    {
        for (int k = 1; k < Block.Area; k++)
        {
            blocks[0][k] *= Gain(ShrinkRule.RampLength(channel), blocks[0][k], fused.Left[column, row] * noise.Power(channel, column, row, k));
        }
    });
}
