using System.Diagnostics;
using VideoDenoise.Live.Recording;
using VideoDenoise.Live.Sources;
using VideoDenoise.Live.Triggering;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Live;

/// <summary>
/// Captures, filters and records at once, and no stage waits for a later one. However the run ends, each stage finishes
/// what it has, so a recording that has not failed itself is complete. The caller owns the parts.
/// </summary>
internal sealed class LivePipeline(ILiveSource source, LiveFilter filter, Recorder cleaned, FramePool pool)
    : IDisposable
{
    // The frames' own times end a run exactly. One whose source has fallen silent or behind ends this much later.
    private static readonly TimeSpan Overtime = TimeSpan.FromSeconds(0.5);

    private readonly Backlog _backlog = new(pool, source.Info);
    private readonly CancellationTokenSource _ending = new();
    private readonly ReplaySource? _replay = source as ReplaySource;
    private long _firstArrival;
    private TimeSpan? _heldAt;
    private volatile bool _isPaused;

    public LiveFilter Filter => filter;

    public required Takes Takes { get; init; }

    public required Ring Ring { get; init; }

    public Recorder? Raw { get; init; }

    public Preview? Preview { get; init; }

    public DarkFrames? Dark { get; init; }

    public TimeSpan? Duration { get; init; }

    /// <summary>Whether the frames that a camera lost count towards a frame's place, as interleaved ones need.</summary>
    public bool CountsLost { get; init; }

    /// <summary>How many threads may filter a paused file's frame again. Beside a camera, one does.</summary>
    public int Threads { get; init; } = 1;

    public long Captured { get; private set; }

    /// <summary>The time from the first frame's arrival to the newest one's.</summary>
    public TimeSpan NewestArrival { get; private set; }

    public long Dropped => _backlog.Dropped;

    public long Lost => source.Lost;

    public long Unrecorded => cleaned.Lost;

    /// <summary>Whether a replayed file has ended, and the run goes on only to show its last frame.</summary>
    public bool HasEnded => _heldAt is not null;

    /// <summary>The time since the first frame arrived.</summary>
    public TimeSpan Elapsed => Captured == 0 ? TimeSpan.Zero : Stopwatch.GetElapsedTime(_firstArrival);

    /// <summary>The same, without the time in which a file stood still.</summary>
    public TimeSpan RunTime => _heldAt ?? Elapsed - (_replay?.PausedFor ?? TimeSpan.Zero);

    /// <summary>
    /// Runs until the source ends, <paramref name="stop"/> is set, or <paramref name="watch"/> returns. That runs on
    /// the calling thread, and must return once its token is set. A file's end does not end a run that is shown.
    /// </summary>
    public void Run(Action<CancellationToken> watch, CancellationToken stop, CancellationToken abort)
    {
        if (source.CanWait)
        {
            filter.WarmUp();
            Ring.Reserve();
        }

        using StageThreads threads = new(abort);
        using CancellationTokenRegistration stopped = stop.Register(Quit), failed = threads.Aborted.Register(Quit);
        threads.Start("encode", () => cleaned.Run(abort));
        threads.Start("raw", () => Raw?.Run(abort));
        threads.Start("raw take", () => Ring.Raw.Run(abort));
        threads.Start("cleaned take", () => Ring.Cleaned.Run(abort));
        if (Preview is not null)
        {
            Refilter again = new(Preview, filter, pool, _replay is null ? 1 : Threads, () => _isPaused || HasEnded);
            threads.Start("refilter", () => again.Run(_ending.Token));
        }

        threads.Start("filter", FilterFrames, cleaned.Close);
        threads.Start("capture", Capture, EndCapture);
        threads.Run(() => watch(_ending.Token));
        Quit();
        threads.Join();
    }

    public void Pause(bool isPaused)
    {
        _isPaused = isPaused;
        _replay?.Pause(isPaused);
        Preview?.Freeze(isPaused && _replay is null);
    }

    public void Quit() => _ending.Cancel();

    public void Dispose()
    {
        _backlog.Dispose();
        _ending.Dispose();
    }

    private void Capture()
    {
        double secondsPerStep = source.Info.TimeBase.Value;
        while (Stages.Capture(source, pool, _ending.Token) is { } frame)
        {
            bool isLate = Captured > 0 && (TimeSpan.FromSeconds(frame.Timestamp * secondsPerStep + 1e-7) >= Duration
                || (_replay is not null && RunTime >= Duration + Overtime));
            if (isLate || _replay?.AwaitArrival(frame, _ending.Token) == false)
            {
                pool.Return(frame);
                return;
            }

            frame.Index = Captured + (CountsLost ? Lost : 0);
            frame.Times.Began = Stopwatch.GetTimestamp();
            if (Captured == 0)
            {
                Begin(frame);
            }

            NewestArrival = Stopwatch.GetElapsedTime(_firstArrival, frame.Times.Began);
            Captured++;
            Takes.Offer(frame);
            Raw?.Put(pool.Share(frame));
            Dark?.Offer(frame);
            Ring.Offer(frame);
            _backlog.Put(frame);
        }
    }

    private void Begin(Frame first)
    {
        _firstArrival = first.Times.Began;
        if (Duration is { } duration && _replay is null)
        {
            _ending.CancelAfter(duration + Overtime);
        }
    }

    private void EndCapture()
    {
        if (_replay is not null && Preview is not null && Duration is null && Captured > 0 && !_ending.IsCancellationRequested)
        {
            _heldAt = RunTime;
        }
        else
        {
            Quit();
        }

        Takes.Current?.End();
        _backlog.Close();
        Raw?.Close();
        Dark?.Close();
        Ring.Close();
    }

    private void FilterFrames()
    {
        if (!source.CanWait)
        {
            filter.WarmUp();
        }

        while (_backlog.Take() is { } raw)
        {
            try
            {
                filter.FollowPlan();
                Frame frame = filter.Apply(pool.Share(raw));
                _backlog.Filtered(frame.Times.Filter);
                Preview?.Offer(raw, frame, filter.Cleaning);
                cleaned.Put(frame);
            }
            finally
            {
                pool.Return(raw);
            }

            filter.MeasureNoiseWhenDue();
        }
    }
}
