using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Shrinking;

/// <summary>Shrinks each coefficient by its own power, with no pilot.</summary>
internal sealed unsafe class Ramp128(Workspace space, BlockNoise noise) : BlockWalk128(space.Workers), IShrinkage
{
    private readonly float[] _spectrum = new float[Block.Area];
    private int _channel;
    private ReadOnlySurface _variance;

    public void Run(int channel, ReadOnlyEstimate fused, ReadOnlyPilot pilot, IRowSink output)
    {
        _channel = channel;
        _variance = fused.Variance;
        for (int k = 0; k < Block.Area; k++)
        {
            _spectrum[k] = noise.Spectra[channel][k]
                / ShrinkRule.RampLength(channel, k % Block.Size + k / Block.Size, noise.Tails(channel));
        }

        Walk([fused.Pixels], gridShift: 0, output, channel);
    }

    // No coefficient needs another, so each column goes there and back while it is in registers.
    [MethodImpl(Jit.Hot)]
    protected override void FilterStrip(Vector128<float>* halves, Vector128<float>* carries, int column, int row)
    {
        Vector128<float> slope = Read(noise.Weights[_channel], column, row)
            / (Read(_variance, column, row) + Vector128.Create(noise.Frozen(_channel)));
        VectorQuad128 taper = Taper;
        fixed (float* spectrum = _spectrum)
        {
            for (nint u = 0; u < Block.Size; u++, halves++, carries++)
            {
                VectorQuad128 above = VectorQuad128.Load(carries, Block.Size),
                    below = VectorQuad128.Load(halves, Block.Size);
                below.Store(carries, Block.Size);
                Dct128.Forward(above, below, out VectorQuad128 low, out VectorQuad128 high);
                VectorQuad128 shrunk = Shrink(low, spectrum + u, slope);
                Dct128.Inverse(new(u == 0 ? low.A : shrunk.A, shrunk.B, shrunk.C, shrunk.D),
                    Shrink(high, spectrum + u + Half, slope), out VectorQuad128 upper, out VectorQuad128 lower);
                Overlap(VectorQuad128.Load(carries + Half, Block.Size), upper, taper).Store(halves, Block.Size);
                lower.Store(carries + Half, Block.Size);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static VectorQuad128 Shrink(in VectorQuad128 values, float* spectrum, Vector128<float> slope) => new(
        Shrink(values.A, slope * spectrum[0]), Shrink(values.B, slope * spectrum[Block.Size]),
        Shrink(values.C, slope * spectrum[2 * Block.Size]), Shrink(values.D, slope * spectrum[3 * Block.Size]));

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Shrink(Vector128<float> value, Vector128<float> slope) =>
        value * Vector128.MinNative(value * value * slope, Vector128<float>.One);
}
