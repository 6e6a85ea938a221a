namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>When stripes are taken for the fixed offsets of a sensor's columns or rows.</summary>
internal static class PatternRule
{
    /// <summary>Fewer lines are no population, and fewer samples along them tell nothing of each.</summary>
    public const int LeastLines = 48, LeastLength = 32;

    /// <summary>
    /// A line is compared with the median of this many on either side. Offsets any wider are left as scene.
    /// </summary>
    public const int Reach = 7;

    /// <summary>That is refined by a mean, whose weights fall to nothing this far away.</summary>
    public const int MeanReach = 14;

    /// <summary>A level this many typical steps from the median lies past an edge of the scene.</summary>
    public const float Edge = 5;

    /// <summary>
    /// A step counts as at most this many times the mean step, so that no edge or speck sways its line.
    /// </summary>
    public const float MostStep = 5;

    /// <summary>
    /// How well the two halves of the lines must agree. A scene seldom has the same fine stripes in both.
    /// </summary>
    public const float LeastAgreement = 0.55f;

    /// <summary>
    /// Offsets are independent of each other. A fence, a grating or a grain of wood is correlated more than this.
    /// </summary>
    public const float MostCorrelation = 0.33f;

    /// <summary>
    /// Offsets lie within the noise. Stripes that make up more than this share of the mean step are the scene's.
    /// </summary>
    public const float MostShare = 0.9f;

    /// <summary>A line this many spreads from the rest is a wire or an edge, and is left alone.</summary>
    public const float Outlier = 3.6f;

    /// <summary>Where a frame shows under this share of the known offsets, it is another sensor's.</summary>
    public const float LeastShown = 0.4f;
}
