using System.Diagnostics;

namespace VideoDenoise.Figures.Harness;

/// <summary>A whole process to measure, start to exit. One that fails or hangs throws, with what it said.</summary>
internal sealed record Job(string Program, params string[] Arguments)
{
    public TimeSpan Hang { get; init; } = TimeSpan.FromMinutes(3);

    /// <summary>Runs beside it and writes its standard input, which is then closed.</summary>
    public Action<Stream>? Feed { get; init; }

    public static Job Ffmpeg(params string[] arguments) => new("ffmpeg", ["-v", "error", "-y", .. arguments]);

    /// <summary>Runs it, and returns its standard output.</summary>
    public string Run() => Run(process => process.WaitForExit());

    public double Seconds()
    {
        long start = Stopwatch.GetTimestamp();
        Run();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The most resident memory that the process itself held, its children apart.</summary>
    public double PeakMegabytes()
    {
        long peak = 0;
        Run(process =>
        {
            // The system's high-water mark goes with the process, so it is read until the end.
            while (!process.WaitForExit(10))
            {
                peak = Math.Max(peak, HighWaterMark(process));
            }
        });
        return peak / 1e6;
    }

    /// <summary>The most resident memory that it has held, at the end of each second.</summary>
    public List<double> MegabytesBySecond()
    {
        List<double> peaks = [];
        Run(process =>
        {
            while (!process.WaitForExit(1000))
            {
                peaks.Add(HighWaterMark(process) / 1e6);
            }
        });
        return peaks;
    }

    private static long HighWaterMark(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    private string Run(Action<Process> waitForExit)
    {
        using Process process = Process.Start(new ProcessStartInfo(Program, Arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        Task feeding = Task.Run(() =>
        {
            using Stream input = process.StandardInput.BaseStream;
            Feed?.Invoke(input);
        });
        using (Timer watchdog = new(_ => process.Kill(entireProcessTree: true), null, Hang, Timeout.InfiniteTimeSpan))
        {
            waitForExit(process);
        }

        if (process.ExitCode != 0)
        {
            throw new DenoiseException(
                $"{Program} {string.Join(' ', Arguments)} ended with status {process.ExitCode}: "
                    + $"{errors.Result.Trim()}");
        }

        feeding.Wait();
        return output.Result;
    }
}
