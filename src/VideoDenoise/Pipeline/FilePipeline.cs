using VideoDenoise.Formats;
using VideoDenoise.Timing;

namespace VideoDenoise.Pipeline;

/// <summary>
/// Captures, filters and encodes at once, in order. A full queue holds the stage before it back, so no frame is lost.
/// The caller owns the parts, and completes the sink.
/// </summary>
internal sealed class FilePipeline(
    IFrameSource source, ChainRunner chain, IFrameSink? sink, FramePool pool, FrameLog log)
{
    // Enough to even out the stages' pace. More would only push frames out of cache.
    private const long QueueBytes = 12 << 20;
    private const int QueueFrames = 64;

    /// <summary>The index of the frame at which the source stands.</summary>
    public long Start { get; init; }

    public long? Frames { get; init; }

    /// <summary>Work for the filter's thread while it waits for the first frame.</summary>
    public Action? Prepare { get; init; }

    /// <summary>Called on the encoder's thread after each frame.</summary>
    public Action? FrameDone { get; init; }

    /// <summary>
    /// <paramref name="stop"/> ends the run early, with all that was filtered written. <paramref name="abort"/> ends it
    /// at once, by an exception.
    /// </summary>
    public void Run(CancellationToken stop, CancellationToken abort)
    {
        int capacity = FrameQueue.Capacity(source.Info.Format, QueueBytes, QueueFrames);
        using FrameQueue captured = new(pool, capacity), filtered = new(pool, capacity);
        using StageThreads threads = new(abort);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop, threads.Aborted);
        ending.Token.Register(captured.Close);
        threads.Aborted.Register(filtered.Close);

        threads.Start("capture", () => Capture(captured, ending.Token));
        threads.Start("encode", () => Encode(filtered, threads.Aborted));
        threads.Run(() => Filter(captured, filtered, ending.Token));
        threads.Join();
    }

    private void Capture(FrameQueue captured, CancellationToken ending)
    {
        for (long count = 0; count != Frames && Stages.Capture(source, pool, ending) is { } frame; count++)
        {
            frame.Index = Start + count;
            captured.Put(frame);
        }

        captured.Close();
    }

    private void Filter(FrameQueue captured, FrameQueue filtered, CancellationToken ending)
    {
        Prepare?.Invoke();
        Func<Frame?> read = () => ending.IsCancellationRequested ? null : captured.Take();
        while (!ending.IsCancellationRequested && chain.Next(read) is { } frame)
        {
            filtered.Put(frame);
        }

        filtered.Close();
    }

    private void Encode(FrameQueue filtered, CancellationToken aborted)
    {
        while (!aborted.IsCancellationRequested && filtered.Take() is { } frame)
        {
            Stages.Encode(frame, sink, log, pool, aborted);
            FrameDone?.Invoke();
        }
    }
}
