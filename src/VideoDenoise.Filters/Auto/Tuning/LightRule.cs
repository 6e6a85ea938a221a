namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>How changes of light are followed, so that averaging does not lag behind them.</summary>
internal static class LightRule
{
    /// <summary>
    /// A run of pixels counts as at most this many median distances from the middle one: an object sways it little, and
    /// skewed noise not at all.
    /// </summary>
    public const float MostSway = 4;

    /// <summary>A run that is this many times as far off again is lit by something else, and does not count.</summary>
    public const float Apart = 2;

    /// <summary>
    /// Among rare photons most runs are empty and agree, which is no flicker. So the two sides differ by at least this
    /// share of a run's noise.
    /// </summary>
    public const float LeastApart = 0.6f;

    /// <summary>
    /// The two sides of the frame are this many rows apart when compared, so that they share the light but no row's
    /// noise.
    /// </summary>
    public const int RowsApart = 4;

    /// <summary>The light changes when what the two sides share is this many times what sets them apart.</summary>
    public const float Flickering = 1.6f;

    /// <summary>By the same measure, less the whole frame's change: when rows begin to differ, and surely do.</summary>
    public const float SomeBands = 1.2f, FullBands = 2;

    /// <summary>The frames over which that is judged, and over which the black level is.</summary>
    public const float Memory = 6, BlackMemory = 24;

    /// <summary>The steady light that flicker is measured against is the mean of about so many frames.</summary>
    public const float SteadyMemory = 16;

    /// <summary>
    /// The frames over which a block's residue must follow on from frame to frame to be taken for a signal.
    /// </summary>
    public const float SignalMemory = 24;

    /// <summary>
    /// Chance makes that correlation up to the first of these, in units of the noise. By the second, all is given back.
    /// </summary>
    public const float SomeSignal = 0.3f, FullSignal = 0.7f;

    /// <summary>One frame counts for no more than this, so that a spark starts nothing.</summary>
    public const float MostSignal = 6;
}
