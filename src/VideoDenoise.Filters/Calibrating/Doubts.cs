using static System.FormattableString;
using static VideoDenoise.Filters.Calibrating.FloatPicture;

namespace VideoDenoise.Filters.Calibrating;

/// <summary>Warnings about dark and flat frames that would do harm.</summary>
internal static class Doubts
{
    // The mean of these keeps a quarter of one frame's noise.
    private const int EnoughFrames = 16;

    private const double MostUnlit = 0.01, MostSaturated = 0.01;

    // No camera sets its black level above this share of its range.
    private const double HighestBlack = 0.25;

    public static IEnumerable<string> AboutDark(FrameAverage dark, DarkColour[] colours)
    {
        FrameFormat format = dark.Format;
        bool IsLit(DarkColour colour, int index) => !format.IsChroma(colour.Plane)
            && ((format.FitsUInt16 && colour.Black > HighestBlack * format.MaxValue)
                || SceneFinder.Finds(dark, index, colour.Variance));
        if (colours.Where(IsLit).Any())
        {
            yield return $"The dark clip '{dark.Name}' seems to show a scene or stray light, which would be subtracted "
                + "from every frame. Record it with the lens capped.";
        }

        double error = Math.Sqrt(colours.Average(colour => colour.Variance) / dark.Frames);
        if (TooFew(dark, "dark", error > 0 ? Invariant($"{error:G2} counts") : null) is { } few)
        {
            yield return few;
        }
    }

    public static IEnumerable<string> AboutFlat(FrameAverage flat, FlatColour[] colours)
    {
        double saturated = Enumerable.Range(0, colours.Length).Max(colour => SaturatedShare(flat, colour));
        if (saturated > MostSaturated)
        {
            yield return Invariant($"The flat clip '{flat.Name}' is saturated in {100 * saturated:0}% of its pixels, ")
                + "whose gain it cannot show. Record it at about half of the range.";
        }

        if (1 - colours.Average(colour => colour.LitShare) is > MostUnlit and var unlit)
        {
            yield return Invariant($"The flat clip '{flat.Name}' has next to no light in {100 * unlit:0}% of its ")
                + "pixels, so their gain is left as it is. Light the whole field evenly.";
        }

        double error = colours.Max(colour => colour.RelativeError);
        if (TooFew(flat, "flat", error > 0 ? Invariant($"{100 * error:G2}% of the signal") : null) is { } few)
        {
            yield return few;
        }
    }

    private static string? TooFew(FrameAverage clip, string kind, string? addedNoise) => clip.Frames switch
    {
        1 => $"The {kind} clip '{clip.Name}' has only one frame. Unless that is a mean of many, its noise is added to "
            + "every frame. Give 64 frames or more.",
        < EnoughFrames when addedNoise is not null =>
            $"The {kind} clip '{clip.Name}' has only {clip.Frames} frames, so it adds fixed noise of {addedNoise} to "
            + "every frame. Give 64 frames or more.",
        _ => null,
    };

    // A sensor may saturate below its file's range, so this looks for peaks that pile up at one value.
    private static double SaturatedShare(FrameAverage flat, int colour)
    {
        const float LeastVariance = 4;
        ColourGrid peak = flat.Peak.Colours[colour], variance = flat.Variance.Colours[colour];
        float top = float.MinValue;
        for (int y = 0; y < peak.Height; y++)
        {
            for (int x = 0; x < peak.Width; x++)
            {
                top = float.MaxNumber(top, peak[x, y]);
            }
        }

        // Below a full count, only pixels whose noise has ceased tell that the top is a ceiling.
        double typical = variance.Mean((x, y) => float.IsFinite(variance[x, y]) ? variance[x, y] : 0);
        bool isFull = top >= byte.MaxValue && (float.IsPow2(top + 1) || top >= 0.99 * flat.Format.Range.Greatest);
        bool IsSaturated(int x, int y) =>
            peak[x, y] == top && (isFull || (typical > LeastVariance && variance[x, y] < typical / 4));
        return (peak.Sum((x, y) => IsSaturated(x, y) ? 1 : 0) - 1) / peak.Count;
    }
}
