namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>When an area is taken for a bar, a mask, an overlay or a burnt-out highlight.</summary>
internal static class NoiselessRule
{
    /// <summary>The frames that a survey compares. Noise leaves hardly any run of samples alone for so long.</summary>
    public const int Frames = 5;

    /// <summary>A clip this short is still surveyed.</summary>
    public const int LeastFrames = 3;

    /// <summary>The frames from one survey to the next.</summary>
    public const int Interval = 64;

    /// <summary>The strokes of small lettering are this wide.</summary>
    public const int LeastRun = 3;

    /// <summary>A line of one row is this long.</summary>
    public const int LeastLoneRun = 8;

    /// <summary>
    /// The share of a run that must equal the sample before. Noise that a codec has frozen is not flat.
    /// </summary>
    public const float Flatness = 0.6f;

    /// <summary>
    /// How often the samples beside the runs must change. Between sparse photons there are dark runs too, but their
    /// ends are as dull as they are.
    /// </summary>
    public const float Liveliness = 0.6f;

    /// <summary>Once this share of the area has changed, the survey is out of date.</summary>
    public const float MostBroken = 0.02f;
}
