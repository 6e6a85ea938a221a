namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>When a spot in the mean of many frames is taken for a sensor's defect.</summary>
internal static class SpotRule
{
    /// <summary>A lens would put more than this share of a point's light on the next pixels.</summary>
    public const float MostSpill = 0.14f;

    /// <summary>The texture around a spot may add this many times itself to the spill that is seen.</summary>
    public const float SpillTexture = 0.7f;

    /// <summary>Noise may hide this many times itself of a faint light's spill.</summary>
    public const float SpillDoubt = 0.7f;

    /// <summary>
    /// How many times that grain a lone pixel must stand out. In a speckled texture, one more speck is no defect.
    /// </summary>
    public const float Grains = 8;

    /// <summary>A spot is examined only if it stands out this many times the mean step along its row.</summary>
    public const float LeastSteps = 2;

    /// <summary>Under this many steps of the samples, a spot may be a stray photon.</summary>
    public const float LeastRise = 3;

    /// <summary>
    /// A tent is more like detail than a lone pixel is, so it must reach this share of the picture's peak.
    /// </summary>
    public const float LeastTent = 0.12f;

    /// <summary>And this many times the grain.</summary>
    public const float TentGrains = 8;

    /// <summary>Where a frame shows under this share of the known spots, it is another sensor's.</summary>
    public const float LeastShown = 0.4f;

    /// <summary>That is believed only if the spots together stand this many deviations of the noise high.</summary>
    public const float Certainty = 8;
}
