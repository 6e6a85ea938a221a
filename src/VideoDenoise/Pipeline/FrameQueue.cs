using System.Diagnostics;
using System.Threading.Channels;

namespace VideoDenoise.Pipeline;

/// <summary>A bounded channel of frames from one stage's thread to another's. It owns the frames in it.</summary>
internal sealed class FrameQueue : IDisposable
{
    private readonly Channel<Frame> _channel;
    private readonly FramePool _pool;

    // Held for each write and read, so that the frame which DropOlderThan has judged is the one that it takes.
    private readonly Lock _lock = new();
    private readonly Sleeper _writer = new();
    private readonly Sleeper _reader = new();
    private long _dropped;

    public FrameQueue(FramePool pool, int capacity, BoundedChannelFullMode whenFull = BoundedChannelFullMode.Wait)
    {
        _pool = pool;

        // A stage wakes the next itself, rather than through the thread pool, whose threads spin.
        BoundedChannelOptions options = new(capacity) { FullMode = whenFull, AllowSynchronousContinuations = true };
        _channel = Channel.CreateBounded<Frame>(options, Drop);
    }

    /// <summary>How many frames were let go, for their age or by a full queue that does not wait.</summary>
    public long Dropped => Volatile.Read(ref _dropped);

    /// <summary>
    /// How many frames fit in <paramref name="bytes"/>: at least one, at most <paramref name="most"/>.
    /// </summary>
    public static int Capacity(FrameFormat format, long bytes, int most) =>
        (int)Math.Clamp(bytes / format.ByteCount, 1, most);

    /// <summary>
    /// Hands a frame over, waiting for room. Once the queue is closed it returns the frame to the pool, and false.
    /// </summary>
    public bool Put(Frame frame)
    {
        while (!TryWrite(frame))
        {
            if (!_writer.Await(_channel.Writer.WaitToWriteAsync()))
            {
                _pool.Return(frame);
                return false;
            }
        }

        return true;
    }

    /// <summary>Waits for the next frame; null once the queue is closed and empty.</summary>
    public Frame? Take()
    {
        Frame? frame;
        while ((frame = TryRead()) is null && _reader.Await(_channel.Reader.WaitToReadAsync()))
        {
        }

        return frame;
    }

    /// <summary>
    /// Lets go of the frames that began more than <paramref name="age"/> before now or <paramref name="before"/>, but
    /// never the newest.
    /// </summary>
    public void DropOlderThan(TimeSpan age, long? before = null)
    {
        ChannelReader<Frame> frames = _channel.Reader;
        long now = before ?? Stopwatch.GetTimestamp();
        lock (_lock)
        {
            while (frames.Count > 1 && frames.TryPeek(out Frame? oldest)
                && Stopwatch.GetElapsedTime(oldest.Times.Began, now) > age)
            {
                frames.TryRead(out _);
                Drop(oldest);
            }
        }
    }

    /// <summary>Takes no more frames, and wakes both ends. Any thread may call it.</summary>
    public void Close() => _channel.Writer.TryComplete();

    public void Dispose()
    {
        Close();
        while (TryRead() is { } frame)
        {
            _pool.Return(frame);
        }
    }

    private bool TryWrite(Frame frame)
    {
        lock (_lock)
        {
            return _channel.Writer.TryWrite(frame);
        }
    }

    private Frame? TryRead()
    {
        lock (_lock)
        {
            return _channel.Reader.TryRead(out Frame? frame) ? frame : null;
        }
    }

    private void Drop(Frame frame)
    {
        Interlocked.Increment(ref _dropped);
        _pool.Return(frame);
    }

    /// <summary>Blocks a thread on a channel's wait. Blocking on a task would allocate, and spin first.</summary>
    private sealed class Sleeper
    {
        private readonly object _gate = new();
        private readonly Action _wake;
        private bool _woken;

        public Sleeper() => _wake = () =>
        {
            lock (_gate)
            {
                _woken = true;
                Monitor.Pulse(_gate);
            }
        };

        public bool Await(ValueTask<bool> wait)
        {
            var awaiter = wait.ConfigureAwait(false).GetAwaiter();
            if (!awaiter.IsCompleted)
            {
                _woken = false;
                awaiter.UnsafeOnCompleted(_wake);
                lock (_gate)
                {
                    while (!_woken)
                    {
                        Monitor.Wait(_gate);
                    }
                }
            }

            return awaiter.GetResult();
        }
    }
}
