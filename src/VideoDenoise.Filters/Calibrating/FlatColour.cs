using static VideoDenoise.Filters.Calibrating.FloatPicture;

namespace VideoDenoise.Filters.Calibrating;

/// <summary>What flat frames show of one colour.</summary>
internal sealed class FlatColour
{
    /// <summary>A pixel with less than the mean light over this is masked or dead: dividing would give only noise.</summary>
    public const int MostGain = 16;

    // The mean light must exceed so many errors of a pixel's mean.
    private const double LeastErrors = 3;

    private readonly Func<int, int, float> _light;
    private readonly float _least;
    private readonly float _mean;

    /// <summary><paramref name="dark"/> gives each pixel's level without light.</summary>
    public FlatColour(FrameAverage flat, int colour, Func<int, int, float> dark)
    {
        ColourGrid mean = flat.Mean.Colours[colour], variance = flat.Variance.Colours[colour];
        _light = (x, y) => mean[x, y] - dark(x, y) is var light && float.IsFinite(light) ? light : 0;
        double overall = mean.Mean((x, y) => _light(x, y));
        double error = Math.Sqrt(variance.Mean((x, y) => _light(x, y) == 0 ? 0 : variance[x, y]) / flat.Frames);
        _least = overall > LeastErrors * error ? (float)(overall / MostGain) : float.PositiveInfinity;

        double lit = mean.Sum((x, y) => IsLit(x, y) ? 1 : 0);
        _mean = (float)(mean.Sum((x, y) => IsLit(x, y) ? _light(x, y) : 0) / lit);
        LitShare = lit / mean.Count;
        RelativeError = lit == 0 ? 0 : error / _mean;
    }

    /// <summary>The share of the pixels that have light enough to be corrected.</summary>
    public double LitShare { get; }

    /// <summary>The error of a pixel's gain that comes of the frames' noise.</summary>
    public double RelativeError { get; }

    public float Gain(int x, int y) => IsLit(x, y) ? _mean / _light(x, y) : 1;

    private bool IsLit(int x, int y) => _light(x, y) >= _least;
}
