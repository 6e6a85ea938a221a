using System.Collections.Concurrent;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Table;
using VideoDenoise.Live.Recording;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Live.Triggering;

/// <summary>
/// Writes one file of each triggered take, on a thread of its own. It loses no frame, however far it falls behind.
/// </summary>
internal sealed class TakeWriter(FramePool pool, int threads, Action<string> tell) : IDisposable
{
    private readonly BlockingCollection<Order> _orders = [];
    private FrameQueue? _open;
    private long _waiting;
    private bool _hasWarned;

    /// <summary>The frames that it was given and has not yet taken up.</summary>
    public long Waiting => Volatile.Read(ref _waiting);

    /// <summary>The frames that follow are cleaned by <paramref name="plan"/>, as a file's would be, or stay raw.</summary>
    public void Begin(Take take, SinkRequest file, TriggerMark trigger, Plan? plan)
    {
        ClipDetails details = (plan?.Output ?? file.Clip).Details with { Trigger = trigger };
        _open = new(pool, int.MaxValue);
        _orders.Add(new(take, file with { Clip = file.Clip with { Details = details } }, plan, _open));
    }

    /// <summary>Becomes one more owner of the frame, if a file is begun. Never waits.</summary>
    public void Offer(Frame frame)
    {
        if (_open?.Put(pool.Share(frame)) == true)
        {
            Interlocked.Increment(ref _waiting);
        }
    }

    public void End()
    {
        _open?.Close();
        _open = null;
    }

    /// <summary>No more takes will come.</summary>
    public void Close() => _orders.CompleteAdding();

    /// <summary>Writes until it is closed and has caught up.</summary>
    public void Run(CancellationToken abort)
    {
        foreach (Order order in _orders.GetConsumingEnumerable(abort))
        {
            using (order.Frames)
            {
                Write(order, abort);
            }
        }
    }

    public void Dispose() => _orders.Dispose();

    private void Write(Order order, CancellationToken abort)
    {
        Frame first = Next(order.Frames)!;
        using StripeWorkers workers = new(order.Plan is null ? 1 : threads);
        FilterContext context = new(pool.Format, workers) { FirstFrame = first.Index, Warn = order.File.Warn };
        using ChainRunner chain = order.Plan?.Build(context, pool) ?? new(Array.Empty<IStage>(), pool);
        chain.Push(first);
        if (!Clips.CanHoldPart(order.File.Path) && !_hasWarned)
        {
            _hasWarned = true;
            order.File.Warn($"'{order.File.Path}' has no place for the trigger. A .tif, .fits or .mkv keeps it.");
        }

        long written = 0;
        using (IFrameSink sink = Clips.Create(order.File))
        {
            for (; chain.Next(() => Next(order.Frames), abort) is { } frame; written++)
            {
                Stages.Encode(frame, sink, log: null, pool, abort);
                abort.ThrowIfCancellationRequested();
            }

            sink.Complete();
        }

        order.Take.FileClosed();
        tell($"{Take.Recorded(written, order.File.Path)} The trigger is at frame {order.File.Clip.Details.Trigger!.Frame}.");
    }

    private Frame? Next(FrameQueue frames)
    {
        Frame? frame = frames.Take();
        Interlocked.Add(ref _waiting, frame is null ? 0 : -1);
        return frame;
    }

    private sealed record Order(Take Take, SinkRequest File, Plan? Plan, FrameQueue Frames);
}
