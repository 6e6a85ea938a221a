using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;

namespace VideoDenoise.Filters.Auto.Fusing;

/// <summary>
/// Fuses each DCT coefficient by itself, so coarse detail is averaged even where fine detail does not match.
/// </summary>
internal sealed unsafe class Fusion128(Workspace space, BlockNoise noise) : WholeBlockWalk128(space.Workers), IFusion
{
    private int _channel;
    private ReadOnlySurface _pastVariance;
    private Surface _fusedVariance, _sums, _residues;
    private float _offset;
    private Gates _gates;

    public void Run(
        int channel, ReadOnlySurface now, ReadOnlyEstimate past, float offset, Gates gates, Estimate fused, Pilot pilot)
    {
        _channel = channel;
        _offset = offset;
        _gates = gates;

        _pastVariance = past.Variance;
        _fusedVariance = fused.Variance;
        _sums = pilot.Sums;
        _residues = pilot.Residues;
        Walk([now, past.Pixels], [fused.Pixels, pilot.Pixels], Surface.Border);
        pilot.Sums.Mirror(0, pilot.Sums.Height);
    }

    [MethodImpl(Jit.Hot)]
    protected override void Filter(Vector128<float>* now, int column, int row)
    {
        Vector128<float>* past = now + Block.Area;
        Vector128<float> level = Vector128<float>.One / Read(noise.Weights[_channel], column, row);
        Vector128<float> pastNoise = Read(_pastVariance, column, row) * level;
        Vector128<float> expected = level + Vector128.MinNative(pastNoise, level * _gates.MostExpected);
        past[0] += Vector128.Create(Block.Area * _offset);
        Vector128<float> sum = now[0], change = past[0] - sum;
        fixed (float* spectrum = noise.Spectra[_channel])
        {
            Vector128<float> changed = Change(_gates.Block, SumBands(now, spectrum), expected);
            Vector128<float> spread = level + pastNoise + level * _gates.Drift + changed;
            expected *= level / (level + changed * FusionRule.Alarm);
            Vector128<float> kept = Fuse(now, spectrum, level, spread, expected);
            Write(Vector128<float>.One - kept, _fusedVariance, column, row);
            now[0] = past[0] = sum
                + change * level / (spread + Change(_gates.Mean, change * change * spectrum[0], expected));
            Write(now[0], _sums, column, row);
            Write(sum - now[0], _residues, column, row);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Power(Vector128<float>* now, float* spectrum, int k)
    {
        Vector128<float> change = now[k] - now[Block.Area + k];
        return change * change * spectrum[k];
    }

    /// <summary>
    /// Gives the change's mean power. It leaves the sums over three neighbours across after the two blocks, with a
    /// mirrored row above and below.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static Vector128<float> SumBands(Vector128<float>* now, float* spectrum)
    {
        Vector128<float> total = default;
        Vector128<float>* bands = now + 2 * Block.Area + Block.Size;
        for (Vector128<float>* end = now + Block.Area; now < end; now += Block.Size, spectrum += Block.Size,
            bands += Block.Size)
        {
            Vector128<float> p1 = Power(now, spectrum, 1), p2 = Power(now, spectrum, 2), p3 = Power(now, spectrum, 3);
            Vector128<float> p4 = Power(now, spectrum, 4), p5 = Power(now, spectrum, 5), p6 = Power(now, spectrum, 6);
            Vector128<float> a = Power(now, spectrum, 0) + p1, b = p2 + p3, c = p4 + p5,
                d = p6 + Power(now, spectrum, 7);
            total += a + b + (c + d);
            new VectorQuad128(a + p1, a + p2, p1 + b, b + p4).Store(bands, 1);
            new VectorQuad128(p3 + c, c + p6, p5 + d, p6 + d).Store(bands + 4, 1);
        }

        for (int u = 0; u < Block.Size; u++)
        {
            bands[u] = bands[u - 2 * Block.Size];
            bands[u - Block.Area - Block.Size] = bands[u - Block.Area + Block.Size];
        }

        return total * (1f / Block.Area);
    }

    /// <summary>Leaves the fused block and the pilot's, and gives the mean share of the past.</summary>
    [MethodImpl(Jit.Hot)]
    private Vector128<float> Fuse(Vector128<float>* now, float* spectrum, Vector128<float> own,
        Vector128<float> spread, Vector128<float> expected)
    {
        Vector128<float> limit = own * FusionRule.PilotLimit(_channel), wholeLimit = limit * (1 + noise.Frozen(_channel));
        Vector128<float> bandLimit = expected * (9 * _gates.Band.Limit),
            bandWeight = Vector128.Create(_gates.Band.Weight / 9);
        Vector128<float> ownLimit = expected * _gates.Coefficient.Limit,
            ownWeight = Vector128.Create(_gates.Coefficient.Weight), kept = default;

        Vector128<float> slope = spread / ((wholeLimit * spread - limit * own) * FusionRule.PilotRamp),
            half = Vector128.Create(0.5f);

        // With the limits taken off here, each term below needs only a maximum.
        spread -= bandLimit * bandWeight + ownLimit * ownWeight;
        for (Vector128<float>* end = now + Block.Area; now < end; now++, spectrum++)
        {
            Vector128<float> scale = Vector128.Create(*spectrum), seen = *now, change = now[Block.Area] - seen;
            Vector128<float> band = now[2 * Block.Area] + now[2 * Block.Area + Block.Size]
                + now[2 * Block.Area + 2 * Block.Size];
            Vector128<float> keep = own / Mad(Vector128.MaxNative(band, bandLimit), bandWeight,
                Mad(Vector128.MaxNative(change * change * scale, ownLimit), ownWeight, spread));
            Vector128<float> fused = Mad(keep, change, seen);
            kept += keep;
            *now = fused;
            Vector128<float> excess = Mad(fused * fused, scale, Mad(limit, keep, -wholeLimit));
            now[Block.Area] = fused * Vector128.ClampNative(Mad(excess, slope, half), default, Vector128<float>.One);
        }

        return kept * (1f / Block.Area);
    }
}
