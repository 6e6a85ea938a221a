using System.Diagnostics;
using System.Threading.Channels;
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

    // Means follow a change within about this many frames. Arrivals come in bursts, so theirs is the slower.
    private const int FilterFrames = 8, ArrivalFrames = 64;

    private readonly FrameQueue _queue = new(pool, FrameQueue.Capacity(clip.Format, MostBytes, 1024), BoundedChannelFullMode.DropOldest);
    private double _filterTicks;
    private double _intervalTicks = Stopwatch.Frequency / clip.Rate.Value;
    private long? _lastArrival;

    public long Dropped => _queue.Dropped;

    /// <summary>Never waits.</summary>
    public void Put(Frame frame)
    {
        if (_lastArrival is { } last)
        {
            _intervalTicks += (frame.Times.Began - last - _intervalTicks) / ArrivalFrames;
        }

        _lastArrival = frame.Times.Began;
        _queue.Put(frame);
    }

    /// <summary>Waits for a frame that is worth filtering; null after the last.</summary>
    public Frame? Take()
    {
        double spare = Math.Max(1 - _filterTicks / _intervalTicks, 0);
        _queue.DropOlderThan(TimeSpan.FromSeconds(LongestWaitSeconds * spare));
        return _queue.Take();
    }

    /// <summary>Notes how long the filter took. One frame on which the system put it aside counts for little.</summary>
    public void Filtered(long ticks) =>
        _filterTicks = _filterTicks == 0 ? ticks : _filterTicks + (Math.Min(ticks, 3 * _filterTicks) - _filterTicks) / FilterFrames;

    public void Close() => _queue.Close();

    public void Dispose() => _queue.Dispose();
}
