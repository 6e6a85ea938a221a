namespace VideoDenoise.Filters.Auto;

/// <summary>Removes the noise that fusion left, by shrinking DCT coefficients. No block's mean is shrunk.</summary>
internal interface IShrinkage
{
    void Run(int channel, Estimate fused, Pilot pilot, IMixer output);
}

/// <summary>How hard coefficients are shrunk. Colour has less detail to lose than brightness.</summary>
internal static class ShrinkRule
{
    /// <summary>
    /// The pilot's noise lines up with the picture's only on the same grid, so the Wiener pass moves its own.
    /// </summary>
    public const int GridShift = Block.Step / 2;

    /// <summary>
    /// A block with more power than its noise has detail too faint for the pilot: up to this share of the noise.
    /// </summary>
    public const float FaintDetail = 0.3f;

    /// <summary>
    /// Without a pilot, the gain is a coefficient's power over <see cref="RampLength"/> times the noise's, less this.
    /// </summary>
    public const float RampStart = 0.2f;

    /// <summary>
    /// Blotches are sought below this frequency of the picture of block means. Above it the blocks see enough.
    /// </summary>
    public const int BlotchBand = 6;

    /// <summary>The <see cref="RampLength"/> of that picture.</summary>
    public const float BlotchRamp = 4;

    public static float WienerNoise(int channel) => channel == 0 ? 0.8f : 1;

    public static float RampLength(int channel) => channel == 0 ? 5 : 8;
}
