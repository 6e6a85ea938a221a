using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Cli.Jobs;

/// <summary>Runs a job for someone at the keyboard: with progress, Ctrl-C, a summary and an exit status.</summary>
internal static class JobConsole
{
    public static int Run(DenoiseJob job, ParseResult parse)
    {
        using Interruption interruption = new();
        return Run(job, parse.GetValue(RunOptions.Quiet), interruption);
    }

    public static int Run(DenoiseJob job, bool quiet, Interruption interruption)
    {
        Action<DenoiseProgress>? progress = quiet ? null : progress =>
            Terminal.Status(progress.Elapsed, () => ProgressLine.Of(progress, Terminal.IsInteractive));
        RunSummary run = JobRunner.Run(job, progress, interruption.Stop, interruption.Abort);
        if (run.Damage is { } damage)
        {
            job.Warn($"{damage} {Words.Count(run.Log.Frames, "frame")} could be read.");
        }

        if (!quiet)
        {
            Terminal.Say(Summary(run));
        }

        return ExitStatus.Of(run);
    }

    private static string Summary(RunSummary run) =>
        $"{(run.Interrupted ? "Interrupted after " : "")}{Words.Count(run.Log.Frames, "frame")} in {run.Elapsed.TotalSeconds:0.00} s, {run.Fps:0.0} fps" +
        $"{(run.Output is null or "-" ? "" : $", to {run.Output}")}. The bottleneck was {run.Bottleneck} " +
        $"(ms a frame: capture {run.Log.Capture.MeanMs:0.00}, filter {run.Log.Filter.MeanMs:0.00}, encode "
            + $"{run.EncodeMs / run.Log.Frames:0.00}).";
}
