using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Cli.Review;

/// <summary>One pass of a plan over one layer of a clip, from some frame on.</summary>
internal sealed class FilterRun : IDisposable
{
    private readonly FramePool _pool;
    private readonly ChainRunner _chain;
    private readonly FrameReader _reader;
    private readonly int _layer;
    private CancellationToken _cancellation;
    private Frame? _given;
    private long _nextRead;

    public FilterRun(Plan plan, FilterContext context, FrameReader reader, int layer, long start)
    {
        (_reader, _layer, _pool) = (reader, layer, new(context.Format));
        Start = Next = _nextRead = start;
        _chain = plan.ForLayer(layer).Build(context with { FirstFrame = start, Filling = _ => GiveUpIfCancelled() }, _pool);
    }

    public long Start { get; }

    /// <summary>The place of the frame that comes out next.</summary>
    public long Next { get; private set; }

    /// <summary>Whether it was cancelled within a frame. After any other cancellation it can go on.</summary>
    public bool IsSpent { get; private set; }

    /// <summary>Is shown each frame before it is filtered.</summary>
    public Action<Frame>? Reading { get; init; }

    /// <summary>The next filtered frame, which lasts until the next call; null at the end.</summary>
    public Frame? Filter(CancellationToken cancellation)
    {
        _pool.Return(_given);
        (_given, _cancellation) = (null, cancellation);
        _given = _chain.Next(Read, cancellation);
        Next = _given?.Index + 1 ?? Next;
        return _given;
    }

    public void Dispose()
    {
        _chain.Dispose();
        _pool.Dispose();
    }

    private void GiveUpIfCancelled()
    {
        if (_cancellation.IsCancellationRequested)
        {
            IsSpent = true;
            throw new OperationCanceledException(_cancellation);
        }
    }

    private Frame? Read()
    {
        Frame? frame = _reader.Read(_nextRead, _layer, _pool, _cancellation);
        if (frame is not null)
        {
            _nextRead = frame.Index + 1;
            Reading?.Invoke(frame);
        }

        return frame;
    }
}
