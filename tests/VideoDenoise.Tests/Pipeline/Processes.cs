using System.Diagnostics;

namespace VideoDenoise.Tests.Pipeline;

internal static class Processes
{
    /// <summary>The command lines that contain <paramref name="text"/>, such as a test's own folder.</summary>
    public static string[] Mentioning(string text) =>
        [.. Directory.GetDirectories("/proc").Select(CommandLine)
            .Where(line => line.Contains(text, StringComparison.Ordinal))];

    /// <summary>
    /// Our tool as a shell starts a job: in a process group of its own, and with the signals that a test
    /// runner in the background ignores.
    /// </summary>
    public static ProcessStartInfo Job(params string[] arguments) =>
        new("setsid", ["env", "--default-signal", Programs.ToolPath, .. arguments]);

    /// <summary>Signals a job and its children, as Ctrl-C does.</summary>
    public static void Signal(this Process job, string signal = "INT") =>
        Programs.Run(new("bash", ["-c", $"kill -{signal} -- -{job.Id}"])).Succeeded();

    /// <summary>Waits for the end while standard input stays open.</summary>
    public static Outcome Ended(this Process process)
    {
        bool ended = process.WaitForExit(Waiting.Limit);
        process.Kill(entireProcessTree: true);
        Outcome outcome = Programs.Finish(process);
        Assert.True(ended, $"It hung: {outcome.Errors}");
        return outcome;
    }

    private static string CommandLine(string folder)
    {
        try
        {
            return File.ReadAllText(Path.Combine(folder, "cmdline"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
