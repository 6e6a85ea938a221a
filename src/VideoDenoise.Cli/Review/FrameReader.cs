using VideoDenoise.Formats;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Cli.Review;

/// <summary>Reads a clip's frames in any order, from one thread at a time. A video is opened again to go back.</summary>
internal sealed class FrameReader(Func<CancellationToken, IFrameSource> open) : IDisposable
{
    // So many frames of a video are decoded in about the time that it takes to list it and seek.
    private const int WorthSeeking = 100;

    private IFrameSource? _source, _frames;
    private long _next;
    private int _layer;

    public IFrameSource Source(CancellationToken cancellation) => _source ??= open(cancellation);

    /// <summary>The frame at a place, or the next one that is not damaged. Null past the end.</summary>
    public Frame? Read(long index, int layer, FramePool pool, CancellationToken cancellation)
    {
        IFrameSource frames = _frames = MoveTo(index, layer, cancellation);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            long skipped = frames.Skipped;

            // After a read that fails or finds the end, the source's place is unknown.
            _frames = null;
            if (Stages.Capture(frames, pool, CancellationToken.None) is not { } frame)
            {
                return null;
            }

            frame.Index = _next + frames.Skipped - skipped;
            (_frames, _next) = (frames, frame.Index + 1);
            if (frame.Index >= index)
            {
                return frame;
            }

            pool.Return(frame);
        }
    }

    public void Dispose()
    {
        _source?.Dispose();
        (_source, _frames, _next) = (null, null, 0);
    }

    private IFrameSource MoveTo(long index, int layer, CancellationToken cancellation)
    {
        bool isIndexed = Source(cancellation) is IndexedSource;
        if (_frames is not null && layer == _layer && index >= _next && index - _next <= (isIndexed ? 0 : WorthSeeking))
        {
            return _frames;
        }

        _frames = null;
        if (!isIndexed && _next > 0)
        {
            Dispose();
        }

        IFrameSource source = Source(cancellation);
        if (index > WorthSeeking)
        {
            // A video that has listed its frames goes straight to one, whatever its timing.
            _ = source.CountFrames(cancellation);
        }

        source.Seek(index);
        (_next, _layer) = (index, layer);
        return source.OpenLayer(layer, long.MaxValue);
    }
}
