using static VideoDenoise.Filters.Auto.Lanes128;

namespace VideoDenoise.Filters.Auto;

/// <summary>Shrinks each coefficient by its own power, with no pilot.</summary>
internal sealed unsafe class Ramp128(Workspace space, BlockNoise noise) : BlockWalk128(space.Workers), IShrinkage
{
    private int _channel;
    private Surface _left;

    public void Run(int channel, Estimate fused, Pilot pilot, Surface clean)
    {
        (_channel, _left) = (channel, fused.Left);
        Walk([fused.Pixels], [clean], reach: 0);
    }

    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Gain(Vector128<float> power, Vector128<float> slope) =>
        Vector128.ClampNative(Mad(power, slope, Vector128.Create(-ShrinkRule.RampStart)), Vector128<float>.Zero, Vector128<float>.One);

    [MethodImpl(Jit.Hot)]
    protected override void Filter(Vector128<float>* fused, int column, int row)
    {
        Vector128<float> slope = Read(noise.Weights[_channel], column, row) / (Read(_left, column, row) * ShrinkRule.RampLength(_channel));
        fixed (float* spectrum = noise.Spectra[_channel])
        {
            for (nint k = 1; k < Block.Area; k++)
            {
                Vector128<float> value = fused[k];
                fused[k] = value * Gain(value * value * spectrum[k], slope);
            }
        }
    }
}
