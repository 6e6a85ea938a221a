namespace VideoDenoise.Formats.Frames;

/// <summary>
/// Lends frames to any thread. It grows to the most of each format that were ever out at once, so the queues and the
/// filters' windows bound it. Disposing it frees every frame, returned or not.
/// </summary>
internal sealed class FramePool(FrameFormat format) : IDisposable
{
    private readonly Lock _lock = new();
    private readonly List<Frame> _all = [];

    // Last in, first out: the frame returned last is the likeliest to be in cache.
    private readonly Dictionary<FrameFormat, Stack<Frame>> _free = [];

    /// <summary>The source's format, which is lent unless another is asked for.</summary>
    public FrameFormat Format => format;

    public int Allocated => _all.Count;

    public int Outstanding => _all.Count - _free.Values.Sum(frames => frames.Count);

    /// <summary>A frame that holds whatever its last owner left.</summary>
    public Frame Rent(FrameFormat? other = null)
    {
        FrameFormat wanted = other ?? format;
        lock (_lock)
        {
            if (!_free.TryGetValue(wanted, out Stack<Frame>? free))
            {
                _free[wanted] = free = [];
            }

            if (!free.TryPop(out Frame? frame))
            {
                _all.Add(frame = new(wanted));
            }

            frame.Owners = 1;
            return frame;
        }
    }

    /// <summary>Adds an owner, who must return the frame too. From now on it is only read.</summary>
    public Frame Share(Frame frame)
    {
        lock (_lock)
        {
            frame.Owners++;
            return frame;
        }
    }

    /// <summary>Trades a frame for one that may be written to: itself, or a copy if it has other owners.</summary>
    public Frame Unshare(Frame frame)
    {
        lock (_lock)
        {
            if (frame.Owners == 1)
            {
                return frame;
            }
        }

        Frame copy = Rent(frame.Picture.Format);
        frame.Bytes.CopyTo(copy.Bytes);
        copy.Succeed(frame);
        Return(frame);
        return copy;
    }

    public void Return(Frame? frame)
    {
        if (frame is null)
        {
            return;
        }

        lock (_lock)
        {
            if (frame.Owners == 0)
            {
                throw new InvalidOperationException("A frame was returned twice.");
            }

            if (--frame.Owners == 0)
            {
                _free[frame.Picture.Format].Push(frame);
            }
        }
    }

    public void Dispose() => _all.ForEach(frame => frame.Dispose());
}
