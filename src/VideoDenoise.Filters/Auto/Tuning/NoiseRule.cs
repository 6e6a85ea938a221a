namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>How noise is told from a subject that changes, and how fast its measure follows.</summary>
internal static class NoiseRule
{
    /// <summary>
    /// The share of each brightness's blocks that is measured: the calmest, where least of the scene leaks in.
    /// </summary>
    public const float CalmShare = 0.22f;

    /// <summary>
    /// A shift seldom explains more than the first share of two blocks' difference where that is a sensor's noise, or the
    /// second where a codec moves its noise along. At the third it is detail that was not quite aligned.
    /// </summary>
    public const float ChanceShift = 0.15f, CodecShift = 0.24f, FullShift = 0.32f;

    /// <summary>
    /// A lens spreads a subject both ways, while a scanner's electronics smear only along rows. Change that spills this
    /// share of itself onto the rows above and below may so be the subject's.
    /// </summary>
    public const float SomeSpill = 0.04f, FullSpill = 0.08f;

    /// <summary>One block's measure of that is seldom further off than this.</summary>
    public const float SpillError = 0.3f;

    /// <summary>
    /// Spread noise is still Gaussian, while particles are sparse. These are the excess kurtoses within a block that
    /// raise and settle that doubt.
    /// </summary>
    public const float SomeSparseness = 0.7f, FullSparseness = 1.5f;

    /// <summary>A codec sends a few coefficients of a few blocks, which makes noise this much sparser.</summary>
    public const float CodecKurtosis = 1.2f;

    /// <summary>
    /// Or it skips whole blocks. Chance hardly ever leaves a block under the first share of the usual power, so the
    /// second share of such blocks begins to show that, and the third settles it.
    /// </summary>
    public const float Quiet = 0.5f, SomeQuiet = 0.03f, FullQuiet = 0.1f;

    /// <summary>Its errors go on changing for some frames, so they have this many times the power that two frames show.</summary>
    public const float CodecMargin = 1.7f;

    /// <summary>The noise that it holds still, over what it renews, is about this many times that share.</summary>
    public const float Held = 5;

    /// <summary>
    /// Its bursts go up as often as down, while particles are all brighter than their ground, or all darker. Noise stays
    /// under the first skewness, and the second shows a subject.
    /// </summary>
    public const float Symmetric = 0.25f, OneSided = 0.5f;

    /// <summary>
    /// Whatever smears noise leaves its spectrum falling to the end. One that levels out to within this ratio shows a
    /// sensor's white noise, and all above that floor is the subject.
    /// </summary>
    public const float Level = 1.2f, Falling = 1.45f;

    /// <summary>Under a subject, a spectrum that still falls by this ratio shows no floor.</summary>
    public const float Crowded = 1.32f;

    /// <summary>
    /// The bounds by brightness and by the core rest on few samples, so they are set a little high. So is that by the
    /// ground, which has less shot noise than the particles on it.
    /// </summary>
    public const float GrowthMargin = 1.1f, CoreMargin = 1.2f, GroundMargin = 1.35f;

    /// <summary>A floor this weak may be just the rounding of the samples, under noise that is smeared.</summary>
    public const float RoundingFloor = 0.5f;

    /// <summary>What rounding alone leaves of any sensor's noise.</summary>
    public const float Rounding = 1f / 12;

    /// <summary>Blotches are taken for noise up to this power: a deviation of half a count in a block's mean.</summary>
    public const float MostBlotches = 16;

    /// <summary>
    /// White noise with heavy tails passes limits that suit a Gaussian. They widen by this much for each unit of
    /// kurtosis.
    /// </summary>
    public const float TailWeight = 1.8f;

    /// <summary>Chance gives a measure of Gaussian noise up to this kurtosis.</summary>
    public const float ChanceKurtosis = 0.25f;

    /// <summary>They widen no further than this.</summary>
    public const float MostTails = 6;

    /// <summary>Under this share of the changing noise, what stands still cannot be told from chance.</summary>
    public const float LeastFrozen = 0.15f;

    /// <summary>Past this many times that noise it is more likely a texture, and at twice this it surely is.</summary>
    public const float MostFrozen = 2.5f;

    /// <summary>
    /// A sensor's fixed pattern is white, to within this ratio of middle to highest frequencies. No lens draws so fine
    /// a texture.
    /// </summary>
    public const float WhitePattern = 1.3f, Texture = 1.8f;

    /// <summary>
    /// Detail is strongest at the lowest frequencies, so these may exceed the middle ones only so far: between two
    /// frames, and in one.
    /// </summary>
    public const float MostCoarse = 3, MostCoarseInAStill = 1.3f;

    /// <summary>A measure this far from the last is a change of gain, not chance.</summary>
    public const float Jump = 1.3f;

    /// <summary>
    /// Short of that, detail may have leaked in, so one measure counts as no more than this many times the last.
    /// </summary>
    public const float MostRise = 1.2f;

    /// <summary>
    /// The frames over which the curve and the rest are averaged. A spectrum has more to find, and changes less.
    /// </summary>
    public const int CurveMemory = 6, SpectrumMemory = 12;

    /// <summary>After a codec, those four grow with the noise that two frames do not show, up to this many times.</summary>
    public const int MostPatience = 4;
}
