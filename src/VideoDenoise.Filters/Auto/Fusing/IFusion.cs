namespace VideoDenoise.Filters.Auto;

/// <summary>
/// Averages two aligned estimates by a Kalman step. Their difference is expected to have the power that both have left.
/// Any more is change, which adds to the spread and so lessens the share of the past that is kept: own noise over
/// spread.
/// </summary>
internal interface IFusion
{
    /// <summary>
    /// <paramref name="offset"/> is added to the past. The fused pixels get the whole border, so that they can be
    /// moved.
    /// </summary>
    void Run(int channel, Estimate now, Estimate past, float offset, Estimate fused, Pilot pilot);
}

/// <summary>
/// Power past <paramref name="Limit"/> times what is expected counts as change, times <paramref name="Weight"/>.
/// </summary>
internal readonly record struct Surprise(float Limit, float Weight)
{
    public float Change(float power, float expected) => Weight * MathF.Max(power - Limit * expected, 0);
}

/// <summary>
/// How readily fusion believes a change. The fewer values a power is the mean of, the higher its limit.
/// </summary>
internal static class FusionRule
{
    /// <summary>Change that is always allowed for, so that the past fades within some fifteen frames.</summary>
    public const float Drift = 0.005f;

    /// <summary>Of a block's 64 coefficients.</summary>
    public static Surprise Block => new(1.15f, 0.5f);

    /// <summary>Of the 3x3 coefficients around one.</summary>
    public static Surprise Band => new(2, 1);

    public static Surprise Coefficient => new(6, 0.2f);

    public static Surprise Mean => new(4, 1);

    /// <summary>Of the 3x3 cells around one, weighted 1 2 1 both ways.</summary>
    public static Surprise Cells => new(1.1f, 1.5f);

    public static Surprise Cell => new(2.5f, 1);

    /// <summary>
    /// The pilot keeps coefficients with this many times the noise's power. Colour has less detail to lose.
    /// </summary>
    public static float PilotLimit(int channel) => channel == 0 ? 5.5f : 7;
}
