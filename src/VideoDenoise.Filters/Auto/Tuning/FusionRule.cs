namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>
/// How readily fusion believes a change. The fewer values a power is the mean of, the higher its limit.
/// </summary>
internal static class FusionRule
{
    /// <summary>Change that is always allowed for, so that the past fades: in any scene, and in a calm one.</summary>
    public const float Drift = 0.005f, CalmDrift = 0.001f;

    /// <summary>The frames over which a faint change must last to be believed.</summary>
    public const float UnrestMemory = 4;

    /// <summary>After this many frames, an average no longer shows where it began.</summary>
    public const int Memory = 64;

    /// <summary>
    /// The past's own noise raises the limits, but in a calm scene no further than this. A past that is noisier there
    /// has just been disturbed.
    /// </summary>
    public const float CalmExpected = 0.2f;

    /// <summary>Where a block has changed as a whole, its coefficients' limits fall by this much for each unit.</summary>
    public const float Alarm = 1.5f;

    /// <summary>Of a block's 64 coefficients.</summary>
    public static readonly InnovationGate Block = new(1.15f, 0.5f);

    /// <summary>Of the 3x3 coefficients around one.</summary>
    public static readonly InnovationGate Band = new(2, 1);

    /// <summary>Of one coefficient, which noise takes past six times its power once in seventy.</summary>
    public static readonly InnovationGate Coefficient = new(6, 0.2f);

    /// <summary>Of a block's mean, where a lag would show as a trail.</summary>
    public static readonly InnovationGate Mean = new(4, 1);

    /// <summary>Of the 3x3 cells around one, weighted 1 2 1 both ways.</summary>
    public static readonly InnovationGate Cells = new(1.1f, 1.5f);

    /// <summary>Of one cell, which a spark may have to itself.</summary>
    public static readonly InnovationGate Cell = new(2.5f, 1);

    /// <summary>Of the change that lasts, in a block.</summary>
    public static readonly InnovationGate Lasting = new(1.8f, 0.5f);

    /// <summary>The same with the cells around it.</summary>
    public static readonly InnovationGate LastingAround = new(1.25f, 0.5f);

    /// <summary>In a calm scene, limits lie this many times as far above what is expected.</summary>
    public const float Patience = 2.5f;

    /// <summary>
    /// The pilot's gain rises from nothing to one over this share of its limit. With a step, the last bit of a
    /// coefficient would decide a whole block, and processors round differently.
    /// </summary>
    public const float PilotRamp = 0.5f;

    /// <summary>The pilot keeps coefficients with this many times the noise's power. Colour has less detail to lose.
    /// </summary>
    public static float PilotLimit(int channel) => channel == 0 ? 5.5f : 7;
}
