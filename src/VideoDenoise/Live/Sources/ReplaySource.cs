using System.Diagnostics;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Live.Sources;

/// <summary>Plays a file as if it were a camera: at its frames' own times, or at <paramref name="rate"/>.</summary>
internal sealed class ReplaySource(IFrameSource file, Rational? rate) : ILiveSource
{
    private long _frames;
    private long _firstTimestamp;
    private long _began;

    public ClipInfo Info { get; } = rate is { } chosen ? AtRate(file.Info, chosen) : file.Info;

    public IReadOnlyList<string> Files => file.Files;

    public string? Damage => file.Damage;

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

    public void AwaitArrival(Frame frame, CancellationToken cancellation)
    {
        double earlyMs = 1000 * frame.Timestamp * Info.TimeBase.Value
            - Stopwatch.GetElapsedTime(_began).TotalMilliseconds;
        if (earlyMs > 0)
        {
            cancellation.WaitHandle.WaitOne((int)Math.Ceiling(earlyMs));
        }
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
