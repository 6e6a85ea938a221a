using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;

namespace VideoDenoise.Filters.Auto.Shrinking;

/// <summary>
/// Shrinks each coefficient by the power that the pilot has there, and takes the blotches out of the means.
/// </summary>
internal sealed unsafe class Wiener128(Workspace space, BlockNoise noise) : WholeBlockWalk128(space.Workers), IShrinkage
{
    private readonly Blotches128 _blotches = new(space, noise);
    private int _channel;
    private ReadOnlySurface _variance;
    private Surface _corrections;
    private float _bias;

    public void Run(int channel, ReadOnlyEstimate fused, ReadOnlyPilot pilot, IRowSink output)
    {
        _channel = channel;
        _variance = fused.Variance;
        _corrections = _blotches.Find(channel, pilot.Sums, fused.Variance);

        // Mirrored edges would let the corrections shift the mean of a small frame.
        _bias = _corrections.MeanBetweenEdges();
        _corrections.Add(pilot.Residues);

        Walk([fused.Pixels, pilot.Pixels], ShrinkRule.GridShift, output, channel);
    }

    [MethodImpl(Jit.Hot)]
    protected override void Filter(Vector128<float>* fused, int column, int row)
    {
        Vector128<float>* pilot = fused + Block.Area;
        Vector128<float> level =
            (Read(_variance, column, row) + Vector128.Create(noise.Frozen(_channel)))
                / Read(noise.Weights[_channel], column, row)
                * ShrinkRule.WienerNoise(_channel);
        Surface corrections = _corrections;
        fused[0] += (Read(corrections, column - 1, row - 1) + Read(corrections, column, row - 1)
            + Read(corrections, column - 1, row) + Read(corrections, column, row)) * 0.25f - Vector128.Create(_bias);
        fixed (float* spectrum = noise.Spectra[_channel])
        {
            Vector128<float> total = default;
            for (nint k = 1; k < Block.Area; k += 3)
            {
                total += Mad(fused[k] * spectrum[k], fused[k],
                    Mad(fused[k + 1] * spectrum[k + 1], fused[k + 1], fused[k + 2] * spectrum[k + 2] * fused[k + 2]));
            }

            Vector128<float> faint =
                Vector128.MinNative(Positive(total * (1f / (Block.Area - 1)) - level), level) * ShrinkRule.FaintDetail;
            for (nint k = 1; k < Block.Area; k++)
            {
                Vector128<float> power = Mad(pilot[k] * spectrum[k], pilot[k], faint);
                fused[k] *= power / (power + level);
            }
        }
    }
}
