namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>How pixels are tried, in a frame that has impulses.</summary>
internal static class ImpulseRule
{
    /// <summary>
    /// The screening's threshold, as shares of the frame's peak and of its roughness. A lower one eats texture, and a
    /// higher one leaves so many impulses that they hide one another.
    /// </summary>
    public const float ScreenPeak = 0.1f, ScreenRoughness = 0.6f;

    /// <summary>A guess along a row or a column: the weights of pixels one and two away.</summary>
    public const float Near = 0.58f, Far = 0.5f - Near;

    /// <summary>A guess from all round: the weights of the nearest pixels and of the corners.</summary>
    public const float Axis = 0.3f, Diagonal = 0.25f - Axis;

    /// <summary>A guess from the past takes over this share of how the neighbours have changed.</summary>
    public const float Follow = 0.35f;

    /// <summary>Added to each predictor's summed errors, so that none is taken for perfect.</summary>
    public const float LeastError = 3;

    /// <summary>The past's errors count for less: it alone knows of detail one pixel wide.</summary>
    public const float PastError = 0.82f;

    /// <summary>The scale of Student's t, or the spread, over the mean error nearby.</summary>
    public const float StudentScale = 0.95f;

    /// <summary>A spread is at least this many deviations of the noise, and this share of the peak.</summary>
    public const float NoiseFloor = 0.55f, PeakFloor = 0.003f;

    /// <summary>
    /// A pixel becomes a suspect when the sum of its squared misses is this many deviations over its mean. Trying the
    /// others would cost more than all the rest, and acquit them.
    /// </summary>
    public const float Unusual = 2.1f;

    /// <summary>For that, the floor of brightness is this many times higher, so noise makes few suspects.</summary>
    public const float LeastUnusual = 2.1f;

    /// <summary>Multiplies the odds of an impulse, since keeping one costs more than doubting a true pixel.</summary>
    public const float Caution = 1.1f;
}
