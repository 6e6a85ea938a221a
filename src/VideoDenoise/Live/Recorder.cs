using System.Threading.Channels;
using VideoDenoise.Formats;
using VideoDenoise.Pipeline;
using VideoDenoise.Timing;

namespace VideoDenoise.Live;

/// <summary>
/// Feeds a sink without ever holding up whoever brings the frames. What the sink has no time for is lost, and counted.
/// </summary>
internal sealed class Recorder(IFrameSink sink, FrameFormat format, FramePool pool, FrameLog? log, Action onFirstLoss)
    : IDisposable
{
    private const long MostBytes = 192 << 20;

    // Whatever waits here dies with the process.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly FrameQueue _queue =
        new(pool, FrameQueue.Capacity(format, MostBytes, 16_384), BoundedChannelFullMode.DropOldest);
    private bool _told;

    public long Lost => _queue.Dropped;

    public void Put(Frame frame)
    {
        _queue.DropOlderThan(LongestWait, before: frame.Times.Began);
        _queue.Put(frame);
        if (Lost > 0 && !_told)
        {
            _told = true;
            onFirstLoss();
        }
    }

    /// <summary>Writes until it is closed and has caught up, and then completes the sink.</summary>
    public void Run(CancellationToken abort)
    {
        try
        {
            while (!abort.IsCancellationRequested && _queue.Take() is { } frame)
            {
                Stages.Encode(frame, sink, log, pool, abort);
            }

            abort.ThrowIfCancellationRequested();
            sink.Complete();
        }
        finally
        {
            Close();
        }
    }

    public void Close() => _queue.Close();

    public void Dispose()
    {
        _queue.Dispose();
        sink.Dispose();
    }
}
