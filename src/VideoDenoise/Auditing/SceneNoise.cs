namespace VideoDenoise.Auditing;

/// <summary>An excerpt's noise at each pixel, and how it changes with the light that a probe adds or takes.</summary>
internal sealed class SceneNoise
{
    // A dark probe takes at most this share of a pixel's light.
    private const float MostTaken = 0.6f;

    // Beyond this many deviations, a sample's error is a defect and no noise.
    private const float MostError = 4;

    private readonly PlaneStack _scene, _raw;
    private readonly float _least;

    // The variance's rise for a count of brightness.
    private readonly float _gain;

    /// <summary>Probes are coarse, so smeared noise counts as what it has in the lower half of the frequencies.</summary>
    public SceneNoise(PlaneStack scene, PlaneStack raw, ChannelNoise noise, FrameFormat format)
    {
        (_scene, _raw, _least, Deviations) = (scene, raw, (float)format.Range.Least, new(scene.Size, scene.Frames));
        double coarse = noise.ByFrequency.Take(2).Average() / noise.Sigma / Math.Sqrt(PlaneStack.PlanesOfBrightness(format));
        NoiseAtLevel[] knots = [.. noise.ByBrightness.Select(knot => knot with { Sigma = coarse * knot.Sigma })];
        _gain = (float)Slope(knots);
        for (int frame = 0; frame < scene.Frames; frame++)
        {
            Span<float> levels = scene[frame], deviations = Deviations[frame];
            for (int i = 0; i < levels.Length; i++)
            {
                deviations[i] = (float)At(knots, levels[i]);
            }
        }
    }

    public PlaneStack Deviations { get; }

    /// <summary>The most that a probe may darken a pixel by. Its light ends where the variance would, or the samples do.</summary>
    public float Room(int frame, int x, int y)
    {
        float deviation = Deviations.Row(frame, y)[x];
        return MostTaken * MathF.Min(deviation * deviation / _gain, _scene.Row(frame, y)[x] - _least);
    }

    /// <summary>Gives a row of probes their shot noise, by scaling the noise that is there: so it keeps its spectrum.</summary>
    public void AddShotNoise(Span<float> added, int frame, int y)
    {
        Span<float> raw = _raw.Row(frame, y), scene = _scene.Row(frame, y), deviations = Deviations.Row(frame, y);
        for (int x = added.IndexOfAnyExcept(0), last = added.LastIndexOfAnyExcept(0); x >= 0 && x <= last; x++)
        {
            if (added[x] != 0 && deviations[x] is > 0 and var deviation)
            {
                float growth = MathF.Sqrt(MathF.Max(1 + _gain * added[x] / deviation / deviation, 0));
                added[x] += (growth - 1) * Math.Clamp(raw[x] - scene[x], -MostError * deviation, MostError * deviation);
            }
        }
    }

    /// <summary>By least squares. A scene of one brightness does not show it, and gets next to none.</summary>
    private static double Slope(NoiseAtLevel[] knots)
    {
        const double Ridge = 0.1;
        (double level, double variance) = (knots.Average(knot => knot.Level), knots.Average(knot => knot.Sigma * knot.Sigma));
        return Math.Max(knots.Average(knot => (knot.Level - level) * knot.Sigma * knot.Sigma), 0)
            / (knots.Average(knot => Math.Pow(knot.Level - level, 2)) + Ridge * variance);
    }

    private static double At(NoiseAtLevel[] knots, float level)
    {
        int above = 1;
        while (above < knots.Length - 1 && knots[above].Level < level)
        {
            above++;
        }

        (NoiseAtLevel low, NoiseAtLevel high) = (knots[above - 1], knots[above]);
        return double.Lerp(low.Sigma, high.Sigma, high.Level > low.Level ? Math.Clamp((level - low.Level) / (high.Level - low.Level), 0, 1) : 0);
    }
}
