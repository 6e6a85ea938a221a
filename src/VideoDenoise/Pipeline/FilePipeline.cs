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

    /// <summary>
    /// Is told how many frames the chain holds as a window of several fills, on the filter's thread. Its last call
    /// comes before the first <see cref="FrameDone"/>.
    /// </summary>
    public Action<int>? Filling { get; init; }

    /// <summary>Called on the encoder's thread after each frame.</summary>
    public Action? FrameDone { get; init; }

    /// <summary>
    /// <paramref name="stop"/> ends the run early, as if the clip ended there: every frame that the chain has taken is
    /// written. <paramref name="abort"/> ends it at once, by an exception.
    /// </summary>
    public void Run(CancellationToken stop, CancellationToken abort)
    {
        using FrameQueue captured = new(pool, FrameQueue.Capacity(source.Info.Format, QueueBytes, QueueFrames));
        using FrameQueue filtered = new(pool, FrameQueue.Capacity(chain.OutputFormat, QueueBytes, QueueFrames));
        using StageThreads threads = new(abort);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop, threads.Aborted);
        ending.Token.Register(captured.Close);
        threads.Aborted.Register(filtered.Close);

        threads.Start("capture", () => Capture(captured, ending.Token));
        threads.Start("encode", () => Encode(filtered, threads.Aborted));
        threads.Run(() => Filter(captured, filtered, ending.Token, threads.Aborted));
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

    private void Filter(FrameQueue captured, FrameQueue filtered, CancellationToken ending, CancellationToken aborted)
    {
        Prepare?.Invoke();
        int lookahead = chain.Lookahead;
        long taken = 0;
        Func<Frame?> read = () =>
        {
            if (taken > 1 && taken <= lookahead)
            {
                Filling?.Invoke((int)taken);
            }

            taken++;
            return ending.IsCancellationRequested ? null : captured.Take();
        };
        while (chain.Next(read, aborted) is { } frame)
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
