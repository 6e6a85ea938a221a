using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Stored;

internal static class Rates
{
    // Headers round to about seven digits, as single precision does.
    private const double Tolerance = 2e-7;

    /// <summary>
    /// The simplest ratio that a header may have rounded to <paramref name="perSecond"/>; null if that is no rate.
    /// </summary>
    public static Rational? Nearest(double perSecond)
    {
        if (perSecond is not (>= 1.0 / Limits.Rate and <= Limits.Rate))
        {
            return null;
        }

        bool IsClose(long numerator, long denominator) =>
            Math.Abs((double)numerator / denominator / perSecond - 1) <= Tolerance;

        long television = (long)Math.Round(perSecond * 1.001) * 1000;
        if (perSecond < 1000 && IsClose(television, 1001))
        {
            return new(television, 1001);
        }

        // The convergents of its continued fraction.
        (long Over, long Under) before = (1, 0), best = ((long)perSecond, 1);
        for (double rest = perSecond; !IsClose(best.Over, best.Under);)
        {
            rest = 1 / (rest - Math.Floor(rest));
            (before, best) = (best, ((long)rest * best.Over + before.Over, (long)rest * best.Under + before.Under));
        }

        return new(best.Over, best.Under);
    }

    /// <summary>Whoever measures a speed from the camera's rate must know if frames were skipped in saving.</summary>
    public static void TellSkipped(SourceRequest request, ClipInfo clip)
    {
        if (clip.Details.RecordedRate is { } recorded)
        {
            request.Warn($"'{request.Path}' was recorded at {recorded.Value.ToText()} fps, "
                + $"but the frames that were saved are {(1000 / clip.Rate.Value).ToText(6)} ms apart "
                    + $"({clip.Rate.Value.ToText()} fps). Each keeps its own time.");
        }
    }
}
