using System.Numerics;
using VideoDenoise.Filters.Auto.Defects;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>
/// All that the core is told of one channel's noise in one frame. DCT coefficient k of a cell has a power of
/// <c>Variance[cell] * Spectrum[k]</c>. It is a copy, so the next frame may be measured meanwhile.
/// </summary>
internal sealed unsafe class NoiseModel(Workspace space, int channel)
{
    // The gates have seen no heavier tails. Beyond them, the greater variance alone widens the limits.
    private const float TrainedTails = 4;

    // Beside a mask the noise stands twice. The gates allow for some of that themselves, by the edge that they are shown.
    private const float Mirrored = 1.4f;

    // Each coefficient's share in the fine, middle and coarse level of a pyramid of 2x2 means.
    private static readonly float[][] LevelShares = [Shares(0), Shares(1), Shares(2)];

    private readonly Curve _curve = new();

    // What the variance is multiplied by, for its place.
    private readonly Maps _factors = space.NewCells(channel, 1);
    private Mask? _mask;
    private long _map;

    public Maps Variance { get; } = space.NewCells(channel, 1);

    /// <summary>
    /// A feature for the gates: 2 at the plane's edge and at a mask's, where samples stand again as their mirror image.
    /// </summary>
    public Maps Edges { get; } = space.NewCells(channel, 1);

    /// <summary>The mean over the picture.</summary>
    public float Power { get; private set; }

    public float[] Spectrum { get; } = new float[Block.Area];

    /// <summary>The spectrum's mean in the fine, middle and coarse level.</summary>
    public float[] Levels { get; } = new float[3];

    /// <summary>The power of further noise that no averaging removes, as a share of this.</summary>
    public float Static { get; private set; }

    /// <inheritdoc cref="NoiseProfile.Tails"/>
    public float Tails { get; private set; } = 1;

    /// <summary>For colour that was halved, the power of its noise before that over this.</summary>
    public float Unhalved { get; private set; } = 1;

    /// <summary>The gates' inputs that hold for the whole frame.</summary>
    public float[] Conditions { get; } = new float[6];

    /// <summary>Takes a profile, with its powers times <paramref name="scale"/>, and the share of impulses.</summary>
    public void Take(NoiseProfile profile, float scale, float impulses)
    {
        TakeSpectrum(profile.Spectrum);
        float mean = profile.Power, trust = Trust(profile);
        Power = mean * scale;
        for (int knot = 0; knot < Curve.Knots; knot++)
        {
            _curve.Brightness[knot] = profile.Curve.Brightness[knot];
            _curve.Power[knot] = float.Lerp(mean, profile.Curve.Power[knot], trust) * profile.Tails * profile.Unseen * scale / Unhalved;
        }

        // In a frame that is thinner than a block, the filters that look for shapes meet each sample several times.
        float repeats = MathF.Max((float)Block.Size / Math.Min(space.Width(), space.Height()), 1);
        for (int level = 0; level < Levels.Length; level++)
        {
            Levels[level] = 0;
            for (int k = 0; k < Block.Area; k++)
            {
                Levels[level] += LevelShares[level][k] * Spectrum[k] * repeats;
            }
        }

        (Static, Tails) = (profile.Frozen, profile.Tails);
        ((ReadOnlySpan<float>)
        [
            channel > 0 ? 2 : 0, MathF.Log2(Levels[0] / Levels[1]), MathF.Log2(Levels[2] / Levels[1]),
            2 * MathF.Log2(MathF.Min(profile.Tails, TrainedTails)), 2 * Static, 8 * MathF.Min(impulses, 0.4f),
        ]).CopyTo(Conditions);
    }

    /// <summary>Marks the <see cref="Edges"/>, and takes each place's factor.</summary>
    public void AllowFor(Mask mask, NoiseMap map)
    {
        const int Reach = 8;
        if (mask == _mask && map.Version == _map)
        {
            return;
        }

        (_mask, _map) = (mask, map.Version);
        Edges.Fill(0, 1, 0);
        _factors.Fill(0, 1, 1);
        (int shiftX, int shiftY) = space.Shift(channel);
        void Mark(Maps cells, int row, int left, int right, float value = 2)
        {
            (left, right) = (Math.Clamp(left, 0, Edges.Columns - 1), Math.Clamp(right, 0, Edges.Columns - 1));
            new Span<float>(cells[Math.Clamp(row, 0, Edges.Rows - 1), 0] + left, right - left + 1).Fill(value);
        }

        for (int row = 0; row < Edges.Rows; row++)
        {
            Mark(Edges, row, 0, row == 0 || row == Edges.Rows - 1 ? Edges.Columns : 0);
            Mark(Edges, row, Edges.Columns, Edges.Columns);
        }

        foreach (Mask.Run run in mask.Runs)
        {
            for (int y = run.Y - Reach; y <= run.Y + Reach && run.Plane == 0; y += Tile.Cell)
            {
                (int left, int right) = ((run.Start - Reach) / Tile.Cell >> shiftX, (run.End - 1 + Reach) / Tile.Cell >> shiftX);
                Mark(Edges, y / Tile.Cell >> shiftY, left, right);
                Mark(_factors, y / Tile.Cell >> shiftY, left, right, Mirrored);
            }
        }

        map.Scale(_factors);
        for (int row = 0; row < _factors.Rows && space.IsShaded; row++)
        {
            for (int column = 0; column < _factors.Columns; column++)
            {
                _factors[row, 0][column] *= space.ShadingAt(Tile.Cell * column + 2 << shiftX, Tile.Cell * row + 2 << shiftY);
            }
        }
    }

    /// <summary>Fills some rows of the variance, by the frame's brightness with a sample for each column of cells.</summary>
    [MethodImpl(Jit.Hot)]
    public void Map(Pyramid pyramid, int first, int end, Scratch scratch)
    {
        (int shiftX, int shiftY) = space.Shift(channel);
        ReadOnlySurface cells = pyramid[2 + shiftX];
        int columns = Variance.Columns;
        float* levels = scratch.Take<float>(cells.Stride);
        float* starts = stackalloc float[Curve.Knots], runs = stackalloc float[Curve.Knots];
        float* slopes = stackalloc float[Curve.Knots];
        for (int i = 1; i < Curve.Knots; i++)
        {
            (starts[i], runs[i], slopes[i]) = (_curve.Brightness[i - 1], _curve.Run(i), _curve.Slope(i));
        }

        for (int row = first; row < end; row++)
        {
            float* own = cells[(row << shiftY) >> shiftX], target = Variance[row, 0];
            for (int x = 0; x < columns; x += Vector<float>.Count)
            {
                float* at = own + x;
                ((Across(at - cells.Stride) + Across(at + cells.Stride) + Across(at) * 2) * (1f / 16)).Store(levels + x);
            }

            for (int x = 0; x < columns; x += Vector<float>.Count)
            {
                Vector<float> brightness = Vector.Load(levels + x), power = new(_curve.Power[0]);
                for (int i = 1; i < Curve.Knots; i++)
                {
                    power += Vector.ClampNative(brightness - new Vector<float>(starts[i]), default, new(runs[i])) * slopes[i];
                }

                Vector.MaxNative(power, new(NoiseProfile.LeastPower)).Store(target + x);
            }

            for (int x = 0; (_map != 0 || space.IsShaded || _mask is { Runs.IsEmpty: false }) && x < columns; x += Vector<float>.Count)
            {
                (Vector.Load(target + x) * Vector.Load(_factors[row, 0] + x)).Store(target + x);
            }
        }
    }

    /// <summary>
    /// The share of the brightness's spread that is the scene's. A variance that followed the rest would follow the
    /// noise itself: cells that caught no photon would be believed the most, and the picture would darken.
    /// </summary>
    private static float Trust(NoiseProfile profile)
    {
        // About how many pixels a cell's brightness is the mean of.
        const float Pixels = 128;
        float middle = profile.Curve.Brightness[Curve.Knots / 2], spread = float.Epsilon;
        for (int knot = 0; knot < Curve.Knots; knot++)
        {
            spread += (NoiseProfile.Ranks[knot + 1] - NoiseProfile.Ranks[knot]) * Numbers.Square(profile.Curve.Brightness[knot] - middle);
        }

        // With less, cells that caught several photons are believed the most, and it brightens instead.
        return MathF.Max(1 - profile.Power / Pixels / spread, 0.75f);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Across(float* at) => Vector.Load(at - 1) + Vector.Load(at + 1) + Vector.Load(at) * 2;

    /// <summary>A mean of 2x2 keeps the lower half of the frequencies each way, and a quarter of white noise.</summary>
    private void TakeSpectrum(float[] spectrum)
    {
        bool isHalved = space.IsHalved && channel > 0;
        for (int k = 0; k < Block.Area; k++)
        {
            Spectrum[k] = spectrum[isHalved ? k / 16 * Block.Size + k % Block.Size / 2 : k];
        }

        float mean = isHalved ? NoiseCharacter.Mean(Spectrum, ~0ul) : 1;
        Unhalved = isHalved ? 4 / mean : 1;
        for (int k = 0; k < Block.Area; k++)
        {
            Spectrum[k] /= mean;
        }
    }

    private static float[] Shares(int level)
    {
        static float Passed(int k, int period) =>
            Numbers.Square(MathF.Cos(MathF.PI * (k % Block.Size) / period) * MathF.Cos(MathF.PI * (k / Block.Size) / period));
        float[] shares = [.. Enumerable.Range(0, Block.Area).Select(k =>
            level == 0 ? 1 - Passed(k, 16) : Passed(k, 16) * (level == 1 ? 1 - Passed(k, 8) : Passed(k, 8)))];
        float sum = shares.Sum();
        return Array.ConvertAll(shares, share => share / sum);
    }
}
