using System.Numerics;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// The noise to filter by: coefficient k of a block has a power of <c>1 / (Weights[block] * Spectra[k])</c>.
/// </summary>
internal sealed unsafe class BlockNoise
{
    private readonly Workspace _space;
    private readonly float _scale;
    private readonly RowPass _pass;
    private Surface _quarter;
    private int _channel;

    public BlockNoise(Workspace space, NoiseProfile[] profiles, float strength)
    {
        (_space, Profiles, _scale) = (space, profiles, MathF.Max(strength * strength, 1e-6f));
        Weights = space.NewBlockMaps();
        Spectra = space.Each(_ => new float[Block.Area]);
        _pass = new(space.Workers, 64, WeighRows);
    }

    public NoiseProfile[] Profiles { get; }

    /// <summary>For each channel and block, one over the noise level there.</summary>
    public Surface[] Weights { get; }

    /// <summary>
    /// For each channel and coefficient, one over its share of that level, as the fast transform scales it.
    /// </summary>
    public float[][] Spectra { get; }

    /// <summary>
    /// Looks the profiles up for a frame, given its brightness at a quarter of the size. <paramref name="share"/>
    /// scales their power.
    /// </summary>
    public void Update(Surface quarter, float share = 1)
    {
        for (int channel = 0; channel < Profiles.Length; channel++)
        {
            for (int k = 0; k < Block.Area; k++)
            {
                Spectra[channel][k] = 1 / (_scale * share * Profiles[channel].Spectrum[k] * Block.FastPower[k]);
            }
        }

        _quarter = quarter;
        for (_channel = 0; _channel < Profiles.Length; _channel++)
        {
            _pass.Run(Weights[_channel].Height);
        }
    }

    /// <summary>A block over the frame's edge holds pixels twice, so it averages less of their noise away.</summary>
    public void AllowForMirroring()
    {
        // The Wiener pass's grid lies further out, so its second block is over the edge too.
        const float Outer = 0.35f, Second = 0.6f;
        foreach (Surface weights in Weights)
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
        }
    }

    [MethodImpl(Jit.Hot)]
    private void WeighRows(int first, int end, Scratch scratch)
    {
        Curve curve = Profiles[_channel].Curve;
        (int X, int Y) shift = _space.Shift(_channel);
        int width = Weights[_channel].Width;
        float* starts = stackalloc float[Curve.Knots], runs = stackalloc float[Curve.Knots],
            slopes = stackalloc float[Curve.Knots];
        for (int i = 1; i < Curve.Knots; i++)
        {
            (starts[i], runs[i], slopes[i]) = (curve.Brightness[i - 1], curve.Run(i), curve.Slope(i));
        }

        float* levels = scratch.Take<float>(_quarter.Stride);
        for (int row = first; row < end; row++)
        {
            float* upper = _quarter[(row << shift.Y) - 1], lower = _quarter[row << shift.Y],
                target = Weights[_channel][row];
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
