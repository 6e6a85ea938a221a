using VideoDenoise.Formats;

namespace VideoDenoise.Live.Recording;

/// <summary>The files of one take. It has at least one.</summary>
internal sealed record TakeFiles(SinkRequest? Cleaned, SinkRequest? Raw)
{
    public IEnumerable<SinkRequest> All => new[] { Raw, Cleaned }.OfType<SinkRequest>();
}

/// <summary>A stretch of captured frames that goes to files of its own. One thread at a time extends it.</summary>
internal sealed class Take(int number, TakeFiles files, double secondsPerStep)
{
    private long _firstIndex = long.MaxValue, _lastIndex = -1, _firstTimestamp;
    private int _openFiles = files.All.Count();
    private volatile bool _isOver;

    /// <summary>Counted from 1.</summary>
    public int Number => number;

    public TakeFiles Files => files;

    /// <summary>Whether it comes from the ring, and not as the frames arrive.</summary>
    public bool IsTriggered { get; init; }

    /// <summary>The seconds after which it ends by itself.</summary>
    public double? Length { get; init; }

    public long Frames { get; private set; }

    /// <summary>From its first frame to its newest.</summary>
    public double Seconds { get; private set; }

    /// <summary>Whether it takes no more frames. Its files may still be open.</summary>
    public bool IsOver => _isOver;

    /// <summary>Whether its files are complete.</summary>
    public bool IsFinished => Volatile.Read(ref _openFiles) == 0;

    public double SecondsTo(Frame frame) => Frames == 0 ? 0 : (frame.Timestamp - _firstTimestamp) * secondsPerStep;

    public void Add(Frame frame)
    {
        if (Frames == 0)
        {
            (_firstIndex, _firstTimestamp) = (frame.Index, frame.Timestamp);
        }

        (_lastIndex, Seconds) = (frame.Index, SecondsTo(frame));
        Frames++;
    }

    public void End() => _isOver = true;

    public bool Holds(long index) => index >= _firstIndex && index <= _lastIndex;

    public bool EndsBefore(long index) => IsOver && _lastIndex < index;

    public void FileClosed() => Interlocked.Decrement(ref _openFiles);

    public static string Recorded(long frames, string path) =>
        $"Recorded {frames} frame{(frames == 1 ? "" : "s")} to {(path == "-" ? "standard output" : path)}.";
}
