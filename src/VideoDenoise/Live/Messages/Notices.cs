using System.Diagnostics;

namespace VideoDenoise.Live.Messages;

/// <summary>A refusal is the answer to a command, which its sender has had.</summary>
internal enum NoticeKind { News, Warning, Refusal }

/// <summary>One line for the user, its number from 1, and the <see cref="Stopwatch"/>'s time at which it came.</summary>
internal sealed record Notice(long Number, string Text, NoticeKind Kind, long At)
{
    public TimeSpan Age => Stopwatch.GetElapsedTime(At);
}

/// <summary>What a run has told the user, kept for its views to show. Any thread may add to it.</summary>
internal sealed class Notices(Action<string> tell, Action<string> warn)
{
    private const int MostKept = 50;

    private readonly Lock _lock = new();
    private Notice[] _last = [];
    private long _count;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Notice> Last => _last;

    /// <summary>In the views alone.</summary>
    public void Show(string text, NoticeKind kind = NoticeKind.News)
    {
        lock (_lock)
        {
            _last = [.. _last.TakeLast(MostKept - 1), new(++_count, text, kind, Stopwatch.GetTimestamp())];
        }
    }

    /// <summary>Also on the terminal.</summary>
    public void Tell(string text)
    {
        tell(text);
        Show(text);
    }

    /// <inheritdoc cref="Tell"/>
    public void Warn(string text)
    {
        warn(text);
        Show(text, NoticeKind.Warning);
    }

    /// <inheritdoc cref="Tell"/>
    public void Refuse(string text)
    {
        warn(text);
        Show(text, NoticeKind.Refusal);
    }
}
