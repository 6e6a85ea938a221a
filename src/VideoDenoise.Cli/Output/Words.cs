using VideoDenoise.Pipeline;

namespace VideoDenoise.Cli.Output;

internal static class Words
{
    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Pace(RunSummary run) =>
        $"{Count(run.Frames, "frame")}{(run.Axes.Layers > 1 ? $" of {run.Axes}" : "")} "
            + $"in {run.Elapsed.TotalSeconds:0.00} s, {run.Fps:0.0} fps";

    public static string Clock(double seconds)
    {
        long whole = (long)Math.Ceiling(seconds);
        return whole < 3600 ? $"{whole / 60}:{whole % 60:00}" : $"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}";
    }
}
