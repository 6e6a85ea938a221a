namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>How readily motion and cuts are believed.</summary>
internal static class MotionRule
{
    /// <summary>Noise alone makes costs differ, so a vector must beat the best so far by this factor.</summary>
    public const float Margin = 1.05f;

    /// <summary>A vector that leaves under this many times what noise alone would is not searched any further.</summary>
    public const float Explained = 1.25f;

    /// <summary>
    /// With that margin the best whole vector may be the second nearest, so a fraction may pass a half.
    /// </summary>
    public const float MostFraction = 0.7f;

    /// <summary>The coarser level has come within a few pixels, so a longer walk downhill only follows noise.</summary>
    public const int MostSteps = 6;

    /// <summary>Curvature added as a share of the cost. In a flat window noise alone shapes the parabola.</summary>
    public const float FractionDamping = 0.03f;

    /// <summary>The median cost of a match rises this many times at a cut, and less with any motion.</summary>
    public const float CutJump = 2.5f;

    /// <summary>
    /// The usual cost sinks only by this factor a frame, so that the frame after a calm one is no cut.
    /// </summary>
    public const float CutDecay = 0.9f;

    /// <summary>Costs under the noise of rounding tell of nothing.</summary>
    public const float LeastCost = 0.05f;
}
