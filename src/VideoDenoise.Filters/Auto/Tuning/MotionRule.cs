namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>How readily motion and cuts are believed.</summary>
internal static class MotionRule
{
    /// <summary>Noise alone makes costs differ, so a vector must beat the best so far by this factor.</summary>
    public const float Margin = 1.05f;

    /// <summary>
    /// With that margin the best whole vector may be the second nearest, so a fraction may pass a half.
    /// </summary>
    public const float MostFraction = 0.7f;

    /// <summary>The coarser level has come within a few pixels, so a longer walk downhill only follows noise.</summary>
    public const int MostSteps = 6;

    /// <summary>Curvature added as a share of the cost. In a flat window noise alone shapes the parabola.</summary>
    public const float FractionDamping = 0.03f;

    /// <summary>The noise in the past makes slopes of its own, with about this share of a frame's power.</summary>
    public const float PastRoughness = 0.4f;

    /// <summary>
    /// How firmly a cell keeps its vector in a Lucas-Kanade step, against evidence in units of the noise.
    /// </summary>
    public const float Inertia = 8;

    /// <summary>
    /// In a calm scene, a cell whose squared evidence is under this many times that takes hardly any step: it would
    /// jitter, and blur the faint things in it over the frames.
    /// </summary>
    public const float LeastDetail = 0.3f;

    /// <summary>
    /// Noise alone puts a cell this far from the common motion once in twenty, in squared deviations.
    /// </summary>
    public const float Chance = 6;

    /// <summary>
    /// Where the frame moves as a whole, a cell must lie this far from that to keep any of its own motion.
    /// </summary>
    public const float Sure = 12;

    /// <summary>With fewer cells than this, noise shakes the common vector by a tenth of a pixel or so.</summary>
    public const int LeastCells = 64;

    /// <summary>A vector must beat the common one by this share of its cost, since noise offers many.</summary>
    public const float CommonMargin = 0.06f;

    /// <summary>Noise alone sets two vectors' costs apart by about this share.</summary>
    public const float CostScatter = 0.07f;

    /// <summary>
    /// The shares of agreeing cells at which the frame begins to count as moving as a whole, and fully does.
    /// </summary>
    public const float SomeAgreeing = 0.6f, AllAgreeing = 0.85f;

    /// <summary>
    /// That share is averaged over so many frames, but a fall of more than the second counts at once.
    /// </summary>
    public const float RigidityMemory = 4, Upset = 0.1f;

    /// <summary>The frames over which a cell's straying is averaged, and how much surer that makes it.</summary>
    public const float StrayMemory = 6, StrayWeight = 6;

    /// <summary>A cell this near to the common motion agrees with it, however sure it is. In pixels.</summary>
    public const float Slight = 0.1f;

    /// <summary>In pixels a frame: up to the first a scene is calm, and from the second on it is not.</summary>
    public const float Slow = 0.4f, Brisk = 0.8f;

    /// <summary>The median cost of a match rises this many times at a cut, and less with any motion.</summary>
    public const float CutJump = 2.5f;

    /// <summary>
    /// The usual cost sinks only by this factor a frame, so that the frame after a calm one is no cut.
    /// </summary>
    public const float CutDecay = 0.9f;

    /// <summary>Costs under the noise of rounding tell of nothing.</summary>
    public const float LeastCost = 0.05f;
}
