namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>
/// How the long window filters. Its estimates are averaged by <em>trust</em>, which falls with the square of an
/// estimate's expected error, and is one where that is a twentieth of the noise's power.
/// </summary>
internal static class WindowRule
{
    /// <summary>The running average's, which so prevails only where boxes do badly.</summary>
    public const float AverageTrust = 0.2f;

    /// <summary>Without a pilot, a gain rises from nothing to one over this much power.</summary>
    public const float Ramp = 2;

    /// <summary>
    /// Where the mean of a box without a pilot swings, the edges of what swings do too. So at that frequency the
    /// mean and the slowest waves have this limit.
    /// </summary>
    public const float SwingLimit = 1.5f;

    /// <summary>A pilot's weak waves are partly noise, so its power P counts as P (1 + this P).</summary>
    public const float Steepness = 2;

    /// <summary>A misfit M as large as the noise is a lost subject and no chance, so it counts as M (1 + this M).</summary>
    public const float Alarm = 3;

    /// <summary>A box over the frame's edge holds pixels twice, so it averages less of their noise away.</summary>
    public const float EdgeNoise = 1.15f;

    /// <summary>
    /// Flicker is taken out only so far, with the offset as a share of the range, so that white still fits a sheet.
    /// </summary>
    public const float LeastGain = 0.74f, MostOffset = 0.1f;

    /// <summary>Long boxes find what is faint and steady.</summary>
    public static BoxKind Long(int length) => new()
    {
        Length = length,
        Side = 16,
        Step = 8,
        ColourStep = 11,
        HasPilot = false,
        Limit = 7,
        MeanLimit = 4,
        LeastError = 0.01f,
        StillError = 0.2f,
        ChangeError = 2,
        RowLimit = 8,
        UsualMisfit = 0.08f,
        Doubt = 10,
        Smoothing = 4,
        Jitter = 0.4f,
        Proof = 0.02f,
    };

    /// <summary>Short and small boxes then mend what is quick or small.</summary>
    public static BoxKind Short(int length) => new()
    {
        Length = Math.Min(length, 16),
        Side = 12,
        Step = 6,
        ColourStep = 9,
        HasPilot = true,
        Limit = 1.7f,
        MeanLimit = 0.9f,
        LeastError = 0.02f,
        RowLimit = 2,
        UsualMisfit = 0.2f,
        Doubt = 3,
        PilotShare = 0.15f,
        EnoughTrust = 12,
        Smoothing = 2,
        Jitter = 0.15f,
        Proof = 0.01f,
    };

    public static float Trust(float error) => 0.05f * 0.05f / (error * error);

    /// <summary>How surely a box swings at a frequency, by the power of its mean there.</summary>
    public static float Swing(float power) => float.ClampNative(power / 10 - 1, 0, 1);

    /// <summary>A bend is taken towards the frame this far ahead, since an onset seeps about so far back.</summary>
    public const int Foresight = 2;

    /// <summary>A bend over time with this much power in all is not the estimate's own noise.</summary>
    public const float PlainBend = 1.3f;

    /// <summary>Motion bends all the time, and is filtered well. An event has this many times the usual power.</summary>
    public const float NewBend = 5;

    /// <summary>About how many frames the usual power is taken over.</summary>
    public const float BendMemory = 32;

    /// <summary>The weight of a cell's neighbours in that power.</summary>
    public const float EventSpill = 0.3f;

    /// <summary>What the noisy frame shows of a bend's shape is partly noise. At this power, half is taken.</summary>
    public const float ChanceMatch = 1.5f;

    /// <summary>What is given back is measured in squares of this side, and of twice that, and so on.</summary>
    public const int SmallestRegion = 16;

    /// <summary>About how many frames a residual's mean power is taken over.</summary>
    public const float ResidualMemory = 24;

    /// <summary>The share of a residual to give back, by its mean power. Chance takes that to 1.7 once in a thousand.</summary>
    public static float Lasting(float power) => Math.Clamp((power - 1.7f) / 0.6f, 0, 1);

    /// <summary>The same by its power in one frame, which chance takes to this once in 2,000.</summary>
    public const float SuddenPower = 12;

    public static float Sudden(float power) => Math.Clamp((power - SuddenPower) / 6, 0, 1);
}
