using VideoDenoise.Cli.Output;

namespace VideoDenoise.Cli.Jobs;

/// <summary>Runs jobs one after another. One that fails does not stop the rest.</summary>
internal static class Batch
{
    public static int Run(List<DenoiseJob> jobs, bool skipFinished, bool quiet, bool isPart)
    {
        using Interruption interruption = new(keepsNothing: isPart);
        List<(string Input, int Status)> ends = [];
        int skipped = 0;
        foreach (DenoiseJob job in jobs.TakeWhile(_ => !interruption.Stop.IsCancellationRequested))
        {
            bool skips = skipFinished && Leftovers.IsFinished(job);
            if (!quiet)
            {
                string why = skips ? $": skipped, since {job.Output} is finished" : "";
                Terminal.Say($"[{ends.Count + 1}/{jobs.Count}] {job.Input}{why}");
            }

            skipped += skips ? 1 : 0;
            ends.Add((job.Input,
                skips ? ExitStatus.Done : RunOne(Leftovers.Resumable(job, skipFinished), quiet, interruption)));
        }

        int done = ends.Count(end => end.Status == ExitStatus.Done);
        if (!quiet || done < jobs.Count)
        {
            string others = skipped > 0 ? $", {skipped} skipped" : "";
            Terminal.Say($"{done - skipped} of {Words.Count(jobs.Count, "input")} done{others}.");
            foreach ((string input, int status) in ends.Where(end => end.Status != ExitStatus.Done))
            {
                Terminal.Say($"  {Describe(status)}: {input}");
            }

            jobs[ends.Count..].ForEach(job => Terminal.Say($"  not started: {job.Input}"));
        }

        return interruption.Stop.IsCancellationRequested ? ExitStatus.Interrupted
            : ends.Exists(end => end.Status == ExitStatus.Failed) ? ExitStatus.Failed
            : done < jobs.Count ? ExitStatus.DamagedInput
            : ExitStatus.Done;
    }

    private static int RunOne(DenoiseJob job, bool quiet, Interruption interruption)
    {
        try
        {
            DenoiseJob naming = job with { OnWarning = line => Terminal.Warn(About(job, line)) };
            return JobConsole.Run(naming, quiet, interruption);
        }
        catch (OperationCanceledException)
        {
            return ExitStatus.Interrupted;
        }
        catch (Exception error) when (Terminal.Explain(error) is { } explanation)
        {
            Terminal.Error(About(job, explanation));
            return ExitStatus.Failed;
        }
    }

    private static string About(DenoiseJob job, string line) =>
        line.Contains(job.Input, StringComparison.Ordinal) ? line : $"{job.Input}: {line}";

    private static string Describe(int status) =>
        status switch { ExitStatus.Failed => "failed", ExitStatus.DamagedInput => "damaged", _ => "interrupted" };
}
