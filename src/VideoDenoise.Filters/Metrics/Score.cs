namespace VideoDenoise.Filters.Metrics;

/// <summary>
/// How near a result is to its truth, over one frame or the sum of many. Errors are in the truth's sample units.
/// </summary>
internal readonly record struct Score
{
    public long Samples { get; init; }

    public double SquaredError { get; init; }

    public double AbsoluteError { get; init; }

    /// <summary>Each plane's mean SSIM, times its samples.</summary>
    public double Similarity { get; init; }

    /// <summary>The pixels' distances from their true colours, in CIELAB.</summary>
    public double ColourError { get; init; }

    /// <summary>The true colours' distances from black, in CIELAB.</summary>
    public double ColourLength { get; init; }

    public double Mse => SquaredError / Samples;

    public double Mae => AbsoluteError / Samples;

    public double Ssim => Similarity / Samples;

    /// <summary>The normalised colour difference. It is infinite for a black truth and any other result.</summary>
    public double Ncd => ColourError == 0 ? 0 : ColourError / ColourLength;

    /// <summary>In dB; infinite where nothing differs.</summary>
    public double Psnr(double peak) => 10 * Math.Log10(peak * peak / Mse);

    public static Score operator +(Score a, Score b) => new()
    {
        Samples = a.Samples + b.Samples,
        SquaredError = a.SquaredError + b.SquaredError,
        AbsoluteError = a.AbsoluteError + b.AbsoluteError,
        Similarity = a.Similarity + b.Similarity,
        ColourError = a.ColourError + b.ColourError,
        ColourLength = a.ColourLength + b.ColourLength,
    };
}
