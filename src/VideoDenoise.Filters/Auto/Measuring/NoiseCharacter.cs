using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>
/// What the calm blocks have shown over the last frames besides their power, and what follows from that. Every measure
/// of noise is an upper bound, so this says how far to fall back on the least of them.
/// </summary>
/// <param name="finest">The highest frequency that holds a sensor's noise unchanged.</param>
internal sealed class NoiseCharacter(int finest)
{
    private readonly float[] _spectrum = new float[Block.Area];

    // For each sum of two frequencies, the coefficients that reach it.
    private readonly ulong[] _fromBand =
        [.. Enumerable.Range(0, 2 * Block.Size).Select(band => Enumerable.Range(0, Block.Area)
        .Where(k => Math.Max(k / Block.Size, k % Block.Size) <= finest && k / Block.Size + k % Block.Size >= band)
        .Aggregate(0ul, (bits, k) => bits | 1ul << k))];

    private Survey _survey;
    private int _frames;
    private float _coded;

    /// <summary>From 0 to 1: how surely the power above the floor is a subject's.</summary>
    public float Doubt { get; private set; }

    /// <summary>From 0 to 1: how surely a subject reaches into the floor too.</summary>
    public float Crowding { get; private set; }

    /// <summary>How many times wider than a Gaussian's the limits must be.</summary>
    public float Tails { get; private set; } = 1;

    /// <inheritdoc cref="NoiseProfile.Unseen"/>
    public float Unseen { get; private set; } = 1;

    /// <summary>Positive where what changes is brighter than its ground.</summary>
    public float Skewness => _survey.Skewness;

    /// <summary>The coefficients that hold the floor alone, a bit each.</summary>
    public ulong Floor { get; private set; }

    /// <summary>The first of the diagonal bands that make up the spectrum's far corner.</summary>
    private int Corner => 2 * finest - 3;

    private float Symmetric => Numbers.Ramp(MathF.Abs(Skewness), NoiseRule.OneSided, NoiseRule.Symmetric);

    /// <summary>White noise has none however skewed it is, so among one-sided things a little of it tells much.</summary>
    private float Spill => (_survey.Spill - _survey.SpillError / MathF.Sqrt(_frames)) * MathF.Max(MathF.Abs(Skewness), 1);

    private float Spread => Numbers.Ramp(Spill, NoiseRule.SomeSpill, NoiseRule.FullSpill);

    public static float Mean(ReadOnlySpan<float> spectrum, ulong coefficients)
    {
        float sum = 0;
        for (ulong rest = coefficients; rest != 0; rest &= rest - 1)
        {
            sum += spectrum[(int)ulong.TrailingZeroCount(rest)];
        }

        return sum / ulong.PopCount(coefficients);
    }

    public void Forget() => _frames = 0;

    public float Middle(ReadOnlySpan<float> spectrum) => Mean(spectrum, Bands(finest - 2, 4));

    public float Finest(ReadOnlySpan<float> spectrum) => Mean(spectrum, _fromBand[Corner]);

    public void Add(ReadOnlySpan<float> spectrum, float power, Survey survey, bool isMended, float mostDoubt)
    {
        _frames = Math.Min(_frames + 1, NoiseRule.SpectrumMemory);
        _survey = Survey.Lerp(_survey, survey, 1f / _frames);
        for (int k = 0; k < Block.Area; k++)
        {
            _spectrum[k] = float.Lerp(_spectrum[k], spectrum[k], 1f / _frames);
        }

        float floor = Finest(_spectrum);
        int band = Corner;
        while (band > 2 && Mean(_spectrum, Bands(band - 2, 2)) < NoiseRule.Level * floor)
        {
            band--;
        }

        Floor = _fromBand[band];
        float fall = Mean(_spectrum, Bands(Corner - 2, 2)) / floor;
        Crowding = MathF.Max(
            MathF.Max(Numbers.Ramp(fall, NoiseRule.Level, NoiseRule.Crowded), 1 - Symmetric),
            Numbers.Ramp(Spill, NoiseRule.FullSpill, 2 * NoiseRule.FullSpill));

        // A codec leaves some blocks nearly as they were, and changes others in bursts. No impulse of one pixel comes through one.
        _coded = isMended ? 0 : Symmetric * Numbers.Ramp(_survey.Quiet, NoiseRule.SomeQuiet, NoiseRule.FullQuiet)
            * Numbers.Ramp(_survey.Kurtosis, NoiseRule.ChanceKurtosis / 2, NoiseRule.ChanceKurtosis)
            * Numbers.Ramp(_survey.Shifted, NoiseRule.FullShift, NoiseRule.CodecShift);

        // Spread change is a subject's if it is sparse, if it moves, or if it stands on a sensor's white floor.
        // Rounding makes any change of under a count sparse.
        float sparse = Numbers.Ramp(_survey.Kurtosis - _coded * NoiseRule.CodecKurtosis, NoiseRule.SomeSparseness, NoiseRule.FullSparseness)
            * Numbers.Ramp(power, NoiseRule.RoundingFloor / 2, 2 * NoiseRule.RoundingFloor);
        float moving = Numbers.Ramp(_survey.Shifted, NoiseRule.ChanceShift, NoiseRule.FullShift);
        float level = floor * power > NoiseRule.RoundingFloor && !isMended ? Numbers.Ramp(fall, NoiseRule.Falling, NoiseRule.Level) : 0;
        Doubt = MathF.Min(Spread * MathF.Max(sparse, (1 - _coded) * MathF.Max(moving, level)), mostDoubt);

        // What is left of impulses is too little to smooth the whole picture for.
        Tails = isMended ? 1 : FindTails();
        Unseen = isMended ? 1 : float.Lerp(1, NoiseRule.CodecMargin, _coded) * FindBlotches(floor * power, _spectrum[1] * power * Tails);
    }

    /// <summary>The power of noise that stands still, over that of the noise that changes.</summary>
    public float Frozen()
    {
        float middle = _survey.StillMiddle / _survey.Middle, share = MathF.Min(middle, _survey.StillFinest / _survey.Finest);
        float ofSensor = share > NoiseRule.LeastFrozen
            ? share * Numbers.Ramp(_survey.StillMiddle / _survey.StillFinest, NoiseRule.Texture, NoiseRule.WhitePattern)
                * Numbers.Ramp(share, 2 * NoiseRule.MostFrozen, NoiseRule.MostFrozen)
            : 0;

        // The more blocks a codec skips, the more noise it holds. Where far more than that stands still, it is a texture.
        float most = NoiseRule.Held * _survey.Quiet;
        float held = MathF.Min(MathF.Min(middle, most), NoiseRule.MostFrozen) * Numbers.Ramp(middle / most, 4, 2);
        return held > 0 ? MathF.Max(ofSensor, _coded * held) : ofSensor;
    }

    /// <summary>
    /// Photons' outliers are not spread, and a codec's bursts are not one-sided. Particles are both, and get the benefit
    /// of the doubt, as does what moves.
    /// </summary>
    private float FindTails()
    {
        float tails = NoiseRule.TailWeight * MathF.Max(_survey.StrongKurtosis - NoiseRule.ChanceKurtosis, 0)
            * MathF.Max(_coded, Numbers.Ramp(_survey.Shifted, NoiseRule.CodecShift, NoiseRule.ChanceShift));
        return 1 + MathF.Min(tails, NoiseRule.MostTails - 1) * MathF.Max(1 - 2 * Spread, Symmetric * (1 - Doubt));
    }

    /// <summary>
    /// Where smoothing has left less fine noise than rounding would, the rest is blotches. Their power goes on rising
    /// beyond a block as it does within one.
    /// </summary>
    private float FindBlotches(float finePower, float coarsePower)
    {
        float smoothed = Symmetric * Spread * (1 - Doubt) * Numbers.Ramp(finePower, NoiseRule.RoundingFloor / 2, NoiseRule.Rounding);
        return MathF.Pow(MathF.Min(MathF.Pow(_survey.Coarse, 3), MathF.Max(NoiseRule.MostBlotches / coarsePower, 1)), smoothed);
    }

    private ulong Bands(int first, int count) => _fromBand[first] & ~_fromBand[first + count];

    /// <summary>Means over one frame's calm blocks.</summary>
    /// <param name="Kurtosis">The excess kurtosis of the change within a block.</param>
    /// <param name="StrongKurtosis">See <see cref="Shapes.StrongKurtosis"/>.</param>
    /// <param name="Spill">See <see cref="BlockStatistics.Spill"/>. Sparse blocks count most.</param>
    /// <param name="SpillError">How much of that may be chance.</param>
    /// <param name="Skewness">See <see cref="BlockStatistics.Skewness"/>.</param>
    /// <param name="Shifted">See <see cref="Shapes.Shifted"/>.</param>
    /// <param name="Quiet">See <see cref="Shapes.Quiet"/>.</param>
    /// <param name="Coarse">How many times the lowest frequencies exceed what is taken for noise.</param>
    /// <param name="Middle">The power of the change at middle frequencies, where the picture is plain.</param>
    /// <param name="Finest">The same at the highest.</param>
    /// <param name="StillMiddle">The power there of what both frames share, at middle frequencies.</param>
    /// <param name="StillFinest">The same at the highest.</param>
    internal readonly record struct Survey(
        float Kurtosis, float StrongKurtosis, float Spill, float SpillError, float Skewness, float Shifted, float Quiet, float Coarse,
        float Middle, float Finest, float StillMiddle, float StillFinest)
    {
        public static Survey Lerp(Survey from, Survey to, float share) => new(
            float.Lerp(from.Kurtosis, to.Kurtosis, share),
            float.Lerp(from.StrongKurtosis, to.StrongKurtosis, share),
            float.Lerp(from.Spill, to.Spill, share),
            float.Lerp(from.SpillError, to.SpillError, share),
            float.Lerp(from.Skewness, to.Skewness, share),
            float.Lerp(from.Shifted, to.Shifted, share),
            float.Lerp(from.Quiet, to.Quiet, share),
            float.Lerp(from.Coarse, to.Coarse, share),
            float.Lerp(from.Middle, to.Middle, share),
            float.Lerp(from.Finest, to.Finest, share),
            float.Lerp(from.StillMiddle, to.StillMiddle, share),
            float.Lerp(from.StillFinest, to.StillFinest, share));
    }
}
