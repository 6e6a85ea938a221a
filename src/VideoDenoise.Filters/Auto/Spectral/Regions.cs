using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// Fits the amount of one pattern in a residual: for the whole picture, then for its quarters, and so on. A region
/// departs from the amount around it only where its evidence stands out from noise, at once or over many frames.
/// </summary>
internal sealed unsafe class Regions
{
    private readonly Region[] _regions;
    private readonly Regions? _larger;
    private int _frames;

    /// <summary>For a picture of this size.</summary>
    public Regions(int width, int height) : this((width, height), WindowRule.SmallestRegion)
    {
    }

    private Regions((int Width, int Height) size, int side)
    {
        (Columns, Rows) = ((size.Width + side - 1) / side, (size.Height + side - 1) / side);
        _regions = new Region[Columns * Rows];
        _larger = _regions.Length > 1 ? new(size, 2 * side) : null;
    }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>
    /// The sums of the pattern times the residual and times itself, and the variance that noise gives the first.
    /// </summary>
    public void Set(int column, int row, float match, float weight, float variance)
    {
        ref Region region = ref _regions[row * Columns + column];
        (region.Match, region.Weight, region.Variance) = (match, weight, variance);
    }

    public void Forget()
    {
        _frames = 0;
        _larger?.Forget();
    }

    [MethodImpl(Jit.Hot)]
    public void Solve()
    {
        _larger?.Gather(this);
        _larger?.Solve();

        // A scene starts as if a few frames had shown only noise.
        float pace = 1 / MathF.Min(++_frames + WindowRule.ResidualMemory / 3, WindowRule.ResidualMemory);
        float* around = stackalloc float[Columns / 2 + 3];
        new Span<float>(around, Columns / 2 + 3).Clear();
        for (int row = 0; row < Rows; row++)
        {
            _larger?.AmountsAt((row + 0.5f) / 2, around);
            for (int column = 0; column < Columns; column++)
            {
                ref Region region = ref _regions[row * Columns + column];
                float expected = float.Lerp(around[column / 2 + 1], around[column / 2 + column % 2 * 2], 0.25f);
                float gap = region.Match - expected * region.Weight, departure = gap / (region.Weight + 1e-12f);
                float power = gap * gap / (region.Variance + 1e-12f);
                region.Power = float.Lerp(
                    _frames == 1 ? 1 : region.Power, float.MinNative(power, WindowRule.SuddenPower), pace);
                region.Amount =
                    expected + departure * float.MaxNative(WindowRule.Lasting(region.Power), WindowRule.Sudden(power));
            }
        }
    }

    /// <summary>The amounts at a height, in regions, with the first and the last one repeated.</summary>
    [MethodImpl(Jit.Hot)]
    public void AmountsAt(float height, float* amounts)
    {
        float place = float.ClampNative(height - 0.5f, 0, Rows - 1), part = place - (int)place;
        int above = (int)place * Columns, below = Math.Min((int)place + 1, Rows - 1) * Columns;
        for (int column = 0; column < Columns; column++)
        {
            amounts[column + 1] = float.Lerp(_regions[above + column].Amount, _regions[below + column].Amount, part);
        }

        (amounts[0], amounts[Columns + 1]) = (amounts[1], amounts[Columns]);
    }

    [MethodImpl(Jit.Hot)]
    private void Gather(Regions smaller)
    {
        foreach (ref Region region in _regions.AsSpan())
        {
            region.Match = region.Weight = region.Variance = 0;
        }

        for (int row = 0; row < smaller.Rows; row++)
        {
            for (int column = 0; column < smaller.Columns; column++)
            {
                ref Region region = ref _regions[row / 2 * Columns + column / 2];
                ref Region part = ref smaller._regions[row * smaller.Columns + column];
                region.Match += part.Match;
                region.Weight += part.Weight;
                region.Variance += part.Variance;
            }
        }
    }

    private struct Region
    {
        public float Match, Weight, Variance, Amount;

        /// <summary>Of its departures in the last frames, over that of noise.</summary>
        public float Power;
    }
}
