using System.Diagnostics;
using VideoDenoise.Live;

namespace VideoDenoise.Cli.Window;

/// <summary>What the keys came to, which the window shows for a few seconds. Any thread may add to it.</summary>
internal sealed class Notices(LiveJob job)
{
    private const int MostShown = 3;
    private static readonly TimeSpan ShownFor = TimeSpan.FromSeconds(5);

    private readonly Lock _lock = new();
    private (string Text, long At)[] _last = [];

    public string[] Recent =>
        [.. _last.Where(notice => Stopwatch.GetElapsedTime(notice.At) < ShownFor).Select(notice => notice.Text)];

    public void Show(string text)
    {
        lock (_lock)
        {
            _last = [.. _last.TakeLast(MostShown - 1), (text, Stopwatch.GetTimestamp())];
        }
    }

    /// <summary>Also on the terminal.</summary>
    public void Tell(string text)
    {
        job.Tell(text);
        Show(text);
    }

    /// <inheritdoc cref="Tell"/>
    public void Warn(string text)
    {
        job.Warn(text);
        Show(text);
    }
}
