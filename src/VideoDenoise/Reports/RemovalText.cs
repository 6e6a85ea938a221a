using VideoDenoise.Filters.Auto;
using VideoDenoise.Filters.Removal;
using VideoDenoise.Formats.Text;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Reports;

/// <summary>Says in plain words what a run removed.</summary>
internal static class RemovalText
{
    // With more pixels replaced than this, that is the likeliest cause of a loss.
    private const double ManyReplaced = 0.0005;

    /// <summary>Null where no filter ran.</summary>
    public static string? Summary(RunSummary run)
    {
        if (run.Removed is not { } removed)
        {
            return null;
        }

        FrameFormat format = run.Context.Format;
        string amount = $"{Rounded(removed.Rms)}{NoiseWords.Unit(format)} (root mean square)";
        if (run.Findings is not { } found)
        {
            return $"Removed {amount}, changing {Percent(removed.ChangedShare)} of the samples.";
        }

        string replaced = found.ReplacedShare == 0 ? "no" : $"{Percent(found.ReplacedShare)} of the";
        return $"Found noise of {NoiseWords.Sigma(Rounded(found.Sigma), format)}, removed {amount}, "
            + $"and replaced {replaced} pixels as defects.";
    }

    /// <summary>Null unless what was removed looks like part of the subject.</summary>
    public static string? Warning(RunSummary run) => (run.Removed?.Sign, run.Removed?.Losses) switch
    {
        (null, [_, ..]) => Warning($"it has a subject's shape{Where(run)}", RemedyForShapes(run)),
        ({ } sign, _) => Warning(Describe(sign) + Where(run), Remedy(sign, run)),
        _ => null,
    };

    private static string Warning(string why, string remedy) =>
        $"What was removed does not look like noise: {why}. Part of the subject may be lost. "
            + $"Try {remedy}, and look at what goes with --residual.";

    private static string Where(RunSummary run)
    {
        const int Named = 3;
        string Place(Loss loss) => $"frame {loss.Frame} at {loss.Place.X},{loss.Place.Y}"
            + (run.Axes.Layers > 1 ? $" of channel {loss.Layer % run.Axes.Channels}, slice {loss.Layer / run.Axes.Channels}" : "")
            + $" ({loss.Errors.ToText(0)} standard errors)";
        return run.Removed switch
        {
            { Losses: [var only] } => $", in {Place(only)}",
            { Losses: [_, ..] losses, FramesWithLoss: var frames } =>
                $", in {frames} frames and most of all in {string.Join(", ", losses.Take(Named).Select(Place))}",
            _ => "",
        };
    }

    private static string RemedyForShapes(RunSummary run) =>
        run.Findings?.Strength > 1 ? "--strength 1, or --preset measure"
        : run.Filter.Contains("measure", StringComparison.OrdinalIgnoreCase) ? "--strength 0.5"
        : "--preset measure";

    private static string Describe(Sign sign) => sign switch
    {
        Sign.OneSided => "it is one-sided, as spots or lines are",
        Sign.Structure => "it has structure",
        Sign.Rounding => "it is one-sided, as when a faint signal is rounded to whole counts",
        _ => "it is one-sided, so the brightness has changed",
    };

    private static string Remedy(Sign sign, RunSummary run)
    {
        string auto = $"--filter {AutoFilter.Definition.Name}";
        return (sign, run.Findings) switch
        {
            (Sign.Rounding, null) => $"{auto} --depth float",
            (Sign.Rounding, _) => "--depth float",
            (_, null or { Strength: > 1 }) => auto,
            _ when run.Filter.Contains(',') => $"{auto} alone",
            (not Sign.Structure, { ReplacedShare: > ManyReplaced }) => $"{auto}:hot=off:impulses=off",
            (_, { Strength: 1 }) => RemedyForShapes(run),
            (_, { Strength: > 0 and var strength }) => $"{auto}:strength={(strength / 2).ToText(2)}",
            _ => $"{auto}:pattern=off",
        };
    }

    private static string Percent(double share) => $"{Rounded(100 * share)}%";

    // To two digits, or to a whole number.
    private static string Rounded(double value) =>
        value.ToText(value > 0 ? Math.Clamp(1 - (int)Math.Floor(Math.Log10(value)), 0, 30) : 0);
}
