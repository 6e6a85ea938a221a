using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using VideoDenoise.Tests.Live.GenICam;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Live;

/// <summary><c>videodenoise live</c>, running in a folder of its own.</summary>
internal sealed class LiveRun : IDisposable
{
    private readonly ConcurrentQueue<string> _lines = [];

    public LiveRun(string[] arguments, string? display = null, CameraNetwork? network = null)
        : this(Processes.Job(["live", .. arguments]), display, network)
    {
    }

    public LiveRun(ProcessStartInfo start, string? display = null, CameraNetwork? network = null)
    {
        start = network?.Inside([start.FileName, .. start.ArgumentList], Folder.Root) ?? start;
        (start.WorkingDirectory, start.Environment["DISPLAY"], start.Environment["WAYLAND_DISPLAY"]) =
            (Folder.Root, display, null);
        Process = Programs.Start(start);
        Process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        Process.BeginErrorReadLine();
    }

    public TempFolder Folder { get; } = new();

    public Process Process { get; }

    public string Errors => string.Join('\n', _lines);

    public void Await(string words) => Await(() => Errors.Contains(words, StringComparison.Ordinal), words);

    public void AwaitBytes(string name, long bytes) =>
        Await(() => new FileInfo(Folder[name]) is { Exists: true } file && file.Length >= bytes,
            $"{bytes} bytes of {name}");

    public void Await(Func<bool> condition, string what) => Waiting.Until(
        () =>
        {
            bool ended = Process.HasExited, met = condition();
            Assert.True(met || !ended, $"It ended before {what}: {Errors}");
            return met;
        },
        what);

    public void EndsWith(int status)
    {
        Assert.True(Process.WaitForExit(Waiting.Limit), $"It hung: {Errors}");
        Process.WaitForExit();
        Assert.True(Process.ExitCode == status, $"Exit status {Process.ExitCode}: {Errors}");
    }

    /// <summary>The seconds at which a recording's frames play.</summary>
    public double[] FrameTimes(string name)
    {
        string[] question = ["-select_streams", "v", "-show_entries", "frame=best_effort_timestamp_time"];
        Outcome answer = Programs.Run(new("ffprobe", [.. question, "-of", "default=nw=1:nk=1", Folder[name]]));
        string[] lines = answer.Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Select(line => double.Parse(line, CultureInfo.InvariantCulture))];
    }

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit();
        Process.Dispose();
        Folder.Dispose();
    }
}
