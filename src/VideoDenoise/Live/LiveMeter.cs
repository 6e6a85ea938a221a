using VideoDenoise.Timing;

namespace VideoDenoise.Live;

/// <summary>
/// Turns a running pipeline's totals into a <see cref="LiveStatus"/>, twice a second. It only reads, and locks nothing.
/// </summary>
internal sealed class LiveMeter(LivePipeline pipeline, FrameLog log, Action<LiveStatus>? onStatus)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.5);
    private Totals _before;

    public LiveStatus Status { get; private set; } = new();

    /// <summary>Whether there is a new status.</summary>
    public bool Update()
    {
        Totals now = new(pipeline.Elapsed, pipeline.NewestArrival, pipeline.Captured, log.Frames, log.Capture.TotalMs,
            log.Filter.TotalMs, log.Encode.TotalMs, log.Latency.TotalMs);
        if (now.Elapsed - _before.Elapsed < Interval)
        {
            return false;
        }

        // From arrival to arrival lies a whole number of frames, so a steady source shows a steady rate.
        TimeSpan span = now.Arrival - _before.Arrival > Interval / 2
            ? now.Arrival - _before.Arrival
            : now.Elapsed - _before.Elapsed;
        double seconds = span.TotalSeconds;
        long frames = now.Frames - _before.Frames;
        Status = Status with
        {
            Elapsed = now.Elapsed,
            InputFps = (now.Captured - _before.Captured) / seconds,
            OutputFps = frames / seconds,
            Dropped = pipeline.Dropped,
            Lost = pipeline.Lost,
            Unrecorded = pipeline.Unrecorded + (pipeline.Raw?.Lost ?? 0),
        };
        Status = frames == 0 ? Status : Status with
        {
            CaptureMs = (now.CaptureMs - _before.CaptureMs) / frames,
            FilterMs = (now.FilterMs - _before.FilterMs) / frames,
            EncodeMs = (now.EncodeMs - _before.EncodeMs) / frames,
            LatencyMs = (now.LatencyMs - _before.LatencyMs) / frames,
        };
        _before = now;
        onStatus?.Invoke(Status);
        return true;
    }

    /// <summary>Keeps the status fresh until the run ends, where no window does.</summary>
    public void Watch(CancellationToken ended)
    {
        while (!ended.WaitHandle.WaitOne(Interval / 4))
        {
            Update();
        }
    }

    private readonly record struct Totals(TimeSpan Elapsed, TimeSpan Arrival, long Captured, long Frames,
        double CaptureMs, double FilterMs, double EncodeMs, double LatencyMs);
}
