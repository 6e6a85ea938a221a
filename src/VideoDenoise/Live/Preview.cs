namespace VideoDenoise.Live;

/// <summary>A frame before and after the filter.</summary>
internal readonly record struct FramePair(Frame Raw, Frame Cleaned)
{
    public void ReturnTo(FramePool pool)
    {
        pool.Return(Raw);
        pool.Return(Cleaned);
    }
}

/// <summary>Hands the newest pair from the filter to the window. Neither waits for the other.</summary>
internal sealed class Preview(FramePool pool) : IDisposable
{
    private readonly Lock _lock = new();
    private FramePair? _newest;

    /// <summary>The pair that the window shows. It stays valid until the next <see cref="Advance"/>.</summary>
    public FramePair? Shown { get; private set; }

    /// <summary>Becomes one more owner of both frames.</summary>
    public void Offer(Frame raw, Frame cleaned) => Exchange(new(pool.Share(raw), pool.Share(cleaned)))?.ReturnTo(pool);

    /// <summary>Moves on to the newest pair; false if none has come.</summary>
    public bool Advance()
    {
        if (Exchange(null) is not { } newest)
        {
            return false;
        }

        Shown?.ReturnTo(pool);
        Shown = newest;
        return true;
    }

    public void Dispose()
    {
        Advance();
        Shown?.ReturnTo(pool);
        Shown = null;
    }

    private FramePair? Exchange(FramePair? pair)
    {
        lock (_lock)
        {
            (pair, _newest) = (_newest, pair);
            return pair;
        }
    }
}
