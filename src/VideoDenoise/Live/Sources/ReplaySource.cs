using System.Diagnostics;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Live.Sources;

/// <summary>Plays a file as if it were a camera: at its frames' own times, or at <paramref name="rate"/>.</summary>
internal sealed class ReplaySource(IFrameSource file, Rational? rate) : ILiveSource
{
    // How long it waits before it looks for a pause, or for the end of one.
    private const int PollMs = 20;

    private volatile bool _isPaused;
    private long _frames;
    private long _firstTimestamp;
    private long _began;

    public ClipInfo Info { get; } = rate is { } chosen ? AtRate(file.Info, chosen) : file.Info;

    public IReadOnlyList<string> Files => file.Files;

    public string? Damage => file.Damage;

    /// <summary>How long it has stood still in all.</summary>
    public TimeSpan PausedFor { get; private set; }

    /// <summary>Any thread may call it.</summary>
    public void Pause(bool isPaused) => _isPaused = isPaused;

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        if (!file.Read(frame, cancellation))
        {
            return false;
        }

        if (_frames == 0)
        {
            (_firstTimestamp, _began) = (frame.Timestamp, Stopwatch.GetTimestamp());
        }

        frame.Timestamp = rate is null ? frame.Timestamp - _firstTimestamp : _frames;
        _frames++;
        return true;
    }

    /// <summary>Waits until the frame just read is due. False if the run ends first. The first is due at once.</summary>
    public bool AwaitArrival(Frame frame, CancellationToken cancellation)
    {
        while (_frames > 1)
        {
            long now = Stopwatch.GetTimestamp();
            bool isPaused = _isPaused;
            double earlyMs = 1000 * frame.Timestamp * Info.TimeBase.Value
                - (Stopwatch.GetElapsedTime(_began, now) - PausedFor).TotalMilliseconds;
            if (earlyMs <= 0 && !isPaused)
            {
                break;
            }

            bool hasEnded = cancellation.WaitHandle.WaitOne(isPaused ? PollMs : (int)Math.Ceiling(Math.Min(earlyMs, PollMs)));
            PausedFor += isPaused ? Stopwatch.GetElapsedTime(now) : TimeSpan.Zero;
            if (hasEnded)
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose() => file.Dispose();

    // The camera's own rate and that of the frames go along, for the recordings' tags.
    private static ClipInfo AtRate(ClipInfo clip, Rational rate) => clip with
    {
        Rate = rate,
        TimeBase = rate.Inverse,
        RateIsKnown = true,
        Details = clip.Details with
        {
            RecordedRate = clip.Details.RecordedRate ?? (clip.RateIsKnown && clip.Rate != rate ? clip.Rate : null),
            OriginalRate = clip.TrueRate == rate ? null : clip.TrueRate,
            IsUntimed = clip.TrueRate is null,
        },
    };
}
