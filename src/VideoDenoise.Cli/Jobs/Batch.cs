using VideoDenoise.Cli.Output;

namespace VideoDenoise.Cli.Jobs;

/// <summary>Runs jobs one after another. One that fails does not stop the rest.</summary>
internal static class Batch
{
    public static int Run(List<DenoiseJob> jobs, bool quiet)
    {
        using Interruption interruption = new();
        List<(string Input, int Status)> ends = [];
        foreach (DenoiseJob job in jobs.TakeWhile(_ => !interruption.Stop.IsCancellationRequested))
        {
            if (!quiet)
            {
                Terminal.Say($"[{ends.Count + 1}/{jobs.Count}] {job.Input}");
            }

            ends.Add((job.Input, RunOne(job, quiet, interruption)));
        }

        int done = ends.Count(end => end.Status == ExitStatus.Done);
        if (!quiet || done < jobs.Count)
        {
            Terminal.Say($"{done} of {Words.Count(jobs.Count, "input")} done.");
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
