using System.Numerics;
using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>
/// The noise to filter by: coefficient k of a block has a power of <c>1 / (Weights[block] * Spectra[k])</c>.
/// </summary>
internal sealed unsafe class BlockNoise
{
    private readonly Workspace _space;
    private readonly NoiseProfile[] _profiles;
    private readonly Surface[] _weights;
    private readonly float _scale;

    public BlockNoise(Workspace space, NoiseProfile[] profiles, float strength)
    {
        _space = space;
        _profiles = profiles;
        _scale = MathF.Max(strength * strength, 1e-6f);
        _weights = Block.NewMaps(space);
        Spectra = space.Each(_ => new float[Block.Area]);
    }

    /// <summary>For each channel and block, one over the noise level there.</summary>
    public ReadOnlyFrame Weights => _weights;

    /// <summary>
    /// For each channel and coefficient, one over its share of that level, as the fast transform scales it.
    /// </summary>
    public float[][] Spectra { get; }

    /// <summary>The variance that stays however many frames are averaged, as a share of one frame's.</summary>
    public float Frozen(int channel) => _profiles[channel].Frozen;

    /// <summary>What passes a filter with these gains of power for each coefficient, as a share of the level.</summary>
    public float Power(int channel, ReadOnlySpan<float> gains)
    {
        float sum = 0;
        for (int k = 0; k < Block.Area; k++)
        {
            sum += gains[k] / (Spectra[channel][k] * Block.FastPower[k]);
        }

        return sum;
    }

    /// <summary>See <see cref="NoiseProfile.Tails"/>. The spectra allow for it.</summary>
    public float Tails(int channel) => _profiles[channel].Tails;

    /// <summary>The power of one frame's noise in coefficient k of a block, under the orthonormal transform.</summary>
    public float Power(int channel, int column, int row, int k) =>
        1 / (Weights[channel][column, row] * Spectra[channel][k] * Block.FastPower[k]);

    /// <summary>Looks the profiles up for a frame, given its brightness at a quarter of the size.</summary>
    public void Update(ReadOnlySurface quarter)
    {
        for (int channel = 0; channel < _profiles.Length; channel++)
        {
            for (int k = 0; k < Block.Area; k++)
            {
                Spectra[channel][k] = 1 / (_scale * _profiles[channel].Tails * _profiles[channel].Spectrum[k]
                    * Block.FastPower[k]);
            }
        }

        for (int channel = 0; channel < _profiles.Length; channel++)
        {
            _space.Workers.Run(_weights[channel].Height, 64, (self: this, quarter, channel),
                static (job, rows) => job.self.WeighRows(job.quarter, job.channel, rows));
        }
    }

    /// <summary>A block over the frame's edge holds pixels twice, so it averages less of their noise away.</summary>
    public void AllowForMirroring()
    {
        const float Outer = ShrinkRule.OuterBlockWeight, Second = ShrinkRule.SecondBlockWeight;
        foreach (Surface weights in _weights)
        {
            for (int y = 0; y < weights.Height; y++)
            {
                weights[0, y] *= Outer;
                weights[1, y] *= Second;
                weights[weights.Width - 1, y] *= Outer;
            }

            for (int x = 0; x < weights.Width; x++)
            {
                weights[x, 0] *= Outer;
                weights[x, 1] *= Second;
                weights[x, weights.Height - 1] *= Outer;
            }

            // The moved grid can have one more row and column.
            weights.Mirror(0, weights.Height, reach: 1);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void WeighRows(ReadOnlySurface quarter, int channel, Stripe rows)
    {
        Curve curve = _profiles[channel].Curve;
        (int X, int Y) shift = _space.Shift(channel);
        int width = Weights[channel].Width;
        float* starts = stackalloc float[Curve.Knots], runs = stackalloc float[Curve.Knots],
            slopes = stackalloc float[Curve.Knots];
        for (int i = 1; i < Curve.Knots; i++)
        {
            (starts[i], runs[i], slopes[i]) = (curve.Brightness[i - 1], curve.Run(i), curve.Slope(i));
        }

        float* levels = rows.Scratch.Take<float>(quarter.Stride);
        foreach (int row in rows)
        {
            float* upper = quarter[(row << shift.Y) - 1], lower = quarter[row << shift.Y],
                target = _weights[channel][row];
            for (int x = 0; x < width << shift.X; x += Vector<float>.Count)
            {
                ((Vector.Load(upper + x - 1) + Vector.Load(upper + x)
                    + (Vector.Load(lower + x - 1) + Vector.Load(lower + x))) * 0.25f).Store(levels + x);
            }

            for (int x = 1; x < width && shift.X > 0; x++)
            {
                levels[x] = levels[x << shift.X];
            }

            for (int x = 0; x < width; x += Vector<float>.Count)
            {
                Vector<float> brightness = Vector.Load(levels + x), power = new(curve.Power[0]);
                for (int i = 1; i < Curve.Knots; i++)
                {
                    power += Vector.ClampNative(
                        brightness - new Vector<float>(starts[i]), Vector<float>.Zero, new(runs[i])) * slopes[i];
                }

                (Vector<float>.One / Vector.MaxNative(power, new(NoiseProfile.LeastPower))).Store(target + x);
            }
        }
    }
}
