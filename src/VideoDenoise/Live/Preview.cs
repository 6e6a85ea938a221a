using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Live;

/// <summary>What made a cleaned frame, and the noise that it found.</summary>
internal readonly record struct Cleaning(Plan Plan, MeasuredNoise? Noise);

/// <summary>A frame before and after the filter, lent until it is disposed. The serial tells it from any other.</summary>
internal sealed record ShownFrame(Frame Raw, Frame Cleaned, Cleaning By, long Serial, FramePool Pool) : IDisposable
{
    public void Dispose()
    {
        Pool.Return(Raw);
        Pool.Return(Cleaned);
    }
}

/// <summary>
/// Hands the newest frame from the filter to the views, and neither waits for the other. It also keeps the raw frames
/// before it, from which a paused frame is filtered again.
/// </summary>
internal sealed class Preview(FramePool pool) : IDisposable
{
    private const long MostPastBytes = 96 << 20;
    private const int MostPastFrames = 128;

    private readonly Lock _lock = new();
    private readonly Queue<Frame> _past = [];
    private readonly int _room = FrameQueue.Capacity(pool.Format, MostPastBytes, MostPastFrames);
    private (Frame Raw, Frame Cleaned, Cleaning By)? _newest;
    private bool _isFrozen, _hasGap;

    /// <summary>Rises with each new picture, and is 0 before the first.</summary>
    public long Serial { get; private set; }

    /// <summary>The plan that made the newest picture.</summary>
    public Plan? Plan { get; private set; }

    /// <summary>While frozen it keeps the picture that it has, or the first that comes.</summary>
    public void Freeze(bool isFrozen) => _isFrozen = isFrozen;

    /// <summary>Becomes one more owner of both frames.</summary>
    public void Offer(Frame raw, Frame cleaned, Cleaning by)
    {
        lock (_lock)
        {
            if (_isFrozen && _newest is not null)
            {
                _hasGap = true;
                return;
            }

            Forget(keep: _hasGap ? 0 : _room - 1);
            _hasGap = false;
            _past.Enqueue(pool.Share(raw));
            Show(raw, cleaned, by);
        }
    }

    /// <summary>Shows another result for the newest frame, if <paramref name="raw"/> still is that.</summary>
    public void Replace(Frame raw, Frame cleaned, Cleaning by)
    {
        lock (_lock)
        {
            if (_newest?.Raw == raw)
            {
                Show(raw, cleaned, by);
            }
        }
    }

    /// <summary>Null before the first frame.</summary>
    public ShownFrame? Borrow()
    {
        lock (_lock)
        {
            return _newest is var (raw, cleaned, by) ? new(pool.Share(raw), pool.Share(cleaned), by, Serial, pool) : null;
        }
    }

    /// <summary>The raw frames up to the newest, which the caller returns to the pool.</summary>
    public Frame[] BorrowPast()
    {
        lock (_lock)
        {
            return [.. _past.Select(pool.Share)];
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            Forget(keep: 0);
            pool.Return(_newest?.Cleaned);
            _newest = null;
        }
    }

    // The past owns the raw frame.
    private void Show(Frame raw, Frame cleaned, Cleaning by)
    {
        pool.Share(cleaned);
        pool.Return(_newest?.Cleaned);
        (_newest, Plan) = ((raw, cleaned, by), by.Plan);
        Serial++;
    }

    private void Forget(int keep)
    {
        while (_past.Count > keep)
        {
            pool.Return(_past.Dequeue());
        }
    }
}
