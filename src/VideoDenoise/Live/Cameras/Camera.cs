using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Live.Cameras;

/// <summary>A camera, set to a mode. It streams from the first read on, so no frames are saved up by then.</summary>
internal abstract class Camera(Action<string> warn) : IFrameSource
{
    private const long MicrosecondsPerSecond = 1_000_000;

    private bool _hasWarnedOfBroken;
    private bool _hasWarnedOfClipping;

    protected enum Arrival { Frame, Broken, Gone }

    /// <summary>What it has granted.</summary>
    public abstract CameraMode Mode { get; }

    public ClipInfo Info => field ??= new(Format, Mode.Rate ?? IndexedSource.AssumedRate)
    {
        TimeBase = new(1, MicrosecondsPerSecond),
        RateIsKnown = Mode.Rate is not null,
    };

    public IReadOnlyList<string> Files => [];

    public string? Damage => null;

    protected abstract FrameFormat Format { get; }

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        Arrival arrival;
        while ((arrival = Capture(frame, cancellation)) == Arrival.Broken)
        {
            WarnOnce(ref _hasWarnedOfBroken, "The camera sent an empty or broken frame. Such frames are left out.");
        }

        if (arrival == Arrival.Frame && SampleWords.Clip(frame.Picture))
        {
            WarnOnce(ref _hasWarnedOfClipping,
                $"The camera sent samples past its {Format.BitDepth} bits. They are set to {Format.MaxValue}.");
        }

        return arrival == Arrival.Frame;
    }

    public abstract void Dispose();

    /// <summary>Buffers for 0.05 seconds: enough to lose nothing to the scheduler, too few for a backlog.</summary>
    protected static int BuffersFor(Rational? rate, int most) =>
        (int)Math.Clamp(Math.Ceiling(0.05 * (rate ?? IndexedSource.AssumedRate).Value), 2, most);

    /// <summary>Waits for the next frame, and times it in microseconds.</summary>
    protected abstract Arrival Capture(Frame frame, CancellationToken cancellation);

    private void WarnOnce(ref bool hasWarned, string warning)
    {
        if (!hasWarned)
        {
            hasWarned = true;
            warn(warning);
        }
    }
}
