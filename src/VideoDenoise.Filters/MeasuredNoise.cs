namespace VideoDenoise.Filters;

/// <summary>A clip's noise. Levels and deviations are in the clip's own sample units.</summary>
/// <param name="Sigma">The deviation over all channels and brightnesses.</param>
/// <param name="ImpulseShare">The share of pixels that are impulses, from 0 to 1.</param>
/// <param name="HotPixels">How many hot or dead pixels were found.</param>
/// <param name="Channels">The same for each channel.</param>
internal sealed record MeasuredNoise(
    double Sigma, double ImpulseShare, int HotPixels, IReadOnlyList<ChannelNoise> Channels)
{
    /// <summary>The rest is of the last frame. This is of all so far.</summary>
    public Findings? Overall { get; init; }
}

/// <summary>What a filter found in a whole clip.</summary>
/// <param name="Sigma">The noise's deviation.</param>
/// <param name="ReplacedShare">The share of the pixels that it replaced as hot, dead or impulses.</param>
/// <param name="Strength">What it was told to multiply the noise by.</param>
internal sealed record Findings(double Sigma, double ReplacedShare, double Strength);

/// <summary>One channel's noise.</summary>
/// <param name="Name">Such as <c>y</c> or <c>grey</c>.</param>
/// <param name="Sigma">The deviation over all brightnesses.</param>
/// <param name="ByBrightness">The deviation at several levels, dark to bright.</param>
/// <param name="ByFrequency">The deviation in bands from coarse to fine; all equal for white noise.</param>
internal sealed record ChannelNoise(
    string Name, double Sigma, IReadOnlyList<NoiseAtLevel> ByBrightness, IReadOnlyList<double> ByFrequency);

internal readonly record struct NoiseAtLevel(double Level, double Sigma);
