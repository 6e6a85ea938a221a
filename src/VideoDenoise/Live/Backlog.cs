using System.Diagnostics;
using System.Threading.Channels;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Live;

/// <summary>
/// The frames between capture and filter. A filter with time to spare works off a short delay and loses nothing. The
/// less it has to spare, the less a frame may wait, and one that is too slow only ever gets the newest.
/// </summary>
internal sealed class Backlog(FramePool pool, ClipInfo clip) : IDisposable
{
    private const double LongestWaitSeconds = 0.1;
    private const long MostBytes = 48 << 20;

    // A filter with this share of its time to spare gets the longest wait.
    private const double AmpleSpare = 0.25;

    // The means follow a change within about this long: a few slow frames, or a burst of arrivals, are no trend.
    private static readonly double TrendTicks = 0.5 * Stopwatch.Frequency;

    private readonly FrameQueue _queue =
        new(pool, FrameQueue.Capacity(clip.Format, MostBytes, 1024), BoundedChannelFullMode.DropOldest);
    private readonly double _arrivalWeight = Math.Min(Stopwatch.Frequency / clip.Rate.Value / TrendTicks, 1.0 / 64);

    // Until frames tell otherwise, the filter is taken to have needed half its time on this many. The first few are
    // slow.
    private long _filtered = 16 + (long)(clip.Rate.Value / 30);
    private double _filterTicks = 0.5 * Stopwatch.Frequency / clip.Rate.Value;
    private double _intervalTicks = Stopwatch.Frequency / clip.Rate.Value;
    private long? _lastArrival;

    public long Dropped => _queue.Dropped;

    /// <summary>The age at which a frame is stale.</summary>
    public TimeSpan AllowedWait =>
        TimeSpan.FromSeconds(LongestWaitSeconds * Math.Clamp((1 - _filterTicks / _intervalTicks) / AmpleSpare, 0, 1));

    /// <summary>Never waits.</summary>
    public void Put(Frame frame)
    {
        if (_lastArrival is { } last)
        {
            _intervalTicks += (frame.Times.Began - last - _intervalTicks) * _arrivalWeight;
        }

        _lastArrival = frame.Times.Began;
        _queue.Put(frame);
    }

    /// <summary>Waits for a frame that is worth filtering; null after the last.</summary>
    public Frame? Take()
    {
        _queue.DropOlderThan(AllowedWait);
        return _queue.Take();
    }

    /// <summary>Notes how long the filter took. One frame on which the system put it aside counts for little.</summary>
    public void Filtered(long ticks)
    {
        double counted = Math.Min(ticks, 3 * _intervalTicks),
            weight = Math.Min(Math.Max(counted, _intervalTicks) / TrendTicks, 0.25);
        _filterTicks = double.Lerp(_filterTicks, counted, Math.Max(weight, 1.0 / ++_filtered));
    }

    public void Close() => _queue.Close();

    public void Dispose() => _queue.Dispose();
}
