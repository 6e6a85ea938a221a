namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>How hard coefficients are shrunk. Colour has less detail to lose than brightness.</summary>
internal static class ShrinkRule
{
    /// <summary>
    /// The pilot's noise lines up with the picture's only on the same grid, so the Wiener pass moves its own.
    /// </summary>
    public const int GridShift = 2;

    /// <summary>
    /// A block with more power than its noise has detail too faint for the pilot: up to this share of the noise.
    /// </summary>
    public const float FaintDetail = 0.3f;

    /// <summary>
    /// Blotches are sought below this frequency of the picture of block means. Above it the blocks see enough.
    /// </summary>
    public const int BlotchBand = 6;

    /// <summary>There the gain is a coefficient's power over this many times the noise's, less the second.</summary>
    public const float BlotchRamp = 4, BlotchStart = 0.2f;

    /// <summary>
    /// A block centred on the frame's edge holds each pixel twice or more, so its noise counts for more.
    /// </summary>
    public const float OuterBlockWeight = 0.35f;

    /// <summary>The Wiener pass's grid lies further out, so its second block is over the edge too.</summary>
    public const float SecondBlockWeight = 0.6f;

    /// <summary>
    /// What was removed around a pixel is a point from the first of these times its noise's power on, and is all given
    /// back from the second.
    /// </summary>
    public const float SomePoint = 4, FullPoint = 12;

    /// <summary>What is lost of a point is its sharpest part, which puts this share of itself on the next pixel.</summary>
    public const float PointSpill = 0.2f;

    /// <summary>The pilot lacks some detail, so the noise that it is weighed against is set a little low.</summary>
    public static float WienerNoise(int channel) => channel == 0 ? 0.8f : 1;

    /// <summary>
    /// Without a pilot, the gain rises from nothing to one over this many times the noise's power. Detail grows rare as
    /// the sum of a coefficient's frequencies rises, and no second pass would catch what heavy tails let through.
    /// </summary>
    public static float RampLength(int channel, int frequency, float tails) =>
        (channel == 0 ? 1 : 1.6f) * (1 + frequency) * MathF.Sqrt(tails);
}
