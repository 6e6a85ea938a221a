namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>When samples that pile up at a bound are taken for Gaussian noise that was cut off there.</summary>
internal static class ClipRule
{
    /// <summary>With fewer of a block's samples at the bound, photon counts look too like cut noise.</summary>
    public const float LeastPile = 0.18f;

    /// <summary>With more, too few samples are left to tell their spread.</summary>
    public const float MostPile = 0.7f;

    /// <summary>
    /// Noise scatters the pile. Samples at the bound that touch more than this often are a dark shape.
    /// </summary>
    public const float LeastScatter = 0.7f;

    /// <summary>
    /// The mean square of the rest, over what a Gaussian's would be. Photon counts give under 0.9, and a
    /// photomultiplier's pulses over 1.2. Neither is cut off, so neither has a bias.
    /// </summary>
    public const float LeastShape = 0.93f, MostShape = 1.12f;

    /// <summary>Under this many steps, rounding shapes the pile, and the bias is under a step.</summary>
    public const float LeastDeviation = 2.5f;

    /// <summary>
    /// Shot noise widens the side that is measured, away from the bound, more than the side that was cut. So this
    /// share of the measure is taken, which errs towards leaving a little bias.
    /// </summary>
    public const float CutSide = 0.94f;

    /// <summary>Fewer blocks do not tell the shapes apart.</summary>
    public const float LeastBlocks = 12;

    /// <summary>How much of the evidence is kept from one look to the next.</summary>
    public const float Retention = 0.85f;
}
