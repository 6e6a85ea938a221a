using System.Runtime.InteropServices;

namespace VideoDenoise.Pipeline;

/// <summary>
/// Takes frames in and gives them out filtered, later if a stage looks ahead: push, pull and flush, from one thread at a
/// time. It owns the stages and every frame that it is given; the caller owns each frame that comes out. With no
/// stage, frames pass untouched.
/// </summary>
internal sealed class ChainRunner(IStage[] stages, FramePool pool) : IDisposable
{
    // The frames that wait for each stage, and last those that wait to be pulled.
    private readonly HeldFrames[] _held = [.. Enumerable.Range(0, stages.Length + 1).Select(_ => new HeldFrames())];
    private bool _flushed;

    public ChainRunner(IFilter[] filters, FramePool pool)
        : this(Array.ConvertAll(filters, IStage (filter) => new FilterStage(filter, pool)), pool)
    {
    }

    /// <summary>How many frames must go in before one that is to come out as in a run over the whole clip.</summary>
    public int Lookbehind => stages.Sum(stage => stage.Lookbehind);

    /// <summary>How many must go in after it. So many are held back.</summary>
    public int Lookahead => stages.Sum(stage => stage.Lookahead);

    public FrameFormat OutputFormat => stages.Aggregate(pool.Format, (format, stage) => stage.OutputFormat ?? format);

    /// <summary>Takes the clip's next frame. The work is done when frames are pulled.</summary>
    public void Push(Frame frame)
    {
        if (_flushed)
        {
            pool.Return(frame);
            throw new InvalidOperationException("A frame was pushed after the clip's end.");
        }

        _held[0].Add(frame);
    }

    /// <summary>Says that no more will come, so that the frames that are held can be pulled.</summary>
    public void Flush() => _flushed = true;

    /// <summary>The next filtered frame. Null if more must be pushed first, or after the last.</summary>
    public Frame? Pull(CancellationToken abort = default) => Fill(stages.Length, 1, abort) ? _held[^1].Take() : null;

    /// <summary>Pulls a frame, and pushes what <paramref name="read"/> gives until there is one. Null flushes.</summary>
    public Frame? Next(Func<Frame?> read, CancellationToken abort = default)
    {
        Frame? filtered;
        while ((filtered = Pull(abort)) is null && !_flushed)
        {
            if (read() is { } frame)
            {
                Push(frame);
            }
            else
            {
                Flush();
            }
        }

        return filtered;
    }

    /// <summary>Pushes a frame and pulls it, for a chain that was built <see cref="FilterContext.IsLive">live</see>.</summary>
    public Frame Apply(Frame frame)
    {
        Push(frame);
        return Pull() ?? throw new InvalidOperationException("This chain looks ahead, so it cannot give a frame back at once.");
    }

    /// <summary>The noise as the first stage that measures it last found it.</summary>
    public MeasuredNoise? DescribeNoise() =>
        stages.Select(stage => stage.DescribeNoise()).FirstOrDefault(noise => noise is not null);

    public void Dispose()
    {
        foreach (HeldFrames held in _held)
        {
            while (held.Count > 0)
            {
                pool.Return(held.Take());
            }
        }

        Array.ForEach(stages, stage => stage.Dispose());
    }

    /// <summary>Runs earlier stages until <paramref name="count"/> frames wait at a place. False if they cannot.</summary>
    private bool Fill(int place, int count, CancellationToken abort)
    {
        while (place > 0 && _held[place].Count < count)
        {
            (IStage stage, HeldFrames waiting) = (stages[place - 1], _held[place - 1]);
            if (!Fill(place - 1, stage.Lookahead + 1, abort) && (!_flushed || waiting.Count == 0))
            {
                break;
            }

            abort.ThrowIfCancellationRequested();
            Frame input = waiting.Take();
            _held[place].Add(stage.Apply(input, waiting.Pictures[..Math.Min(waiting.Count, stage.Lookahead)]));
        }

        return _held[place].Count >= count;
    }

    /// <summary>The frames that wait for one stage, oldest first.</summary>
    private sealed class HeldFrames
    {
        private readonly Queue<Frame> _frames = [];
        private readonly List<Picture> _pictures = [];

        public int Count => _frames.Count;

        public ReadOnlySpan<Picture> Pictures => CollectionsMarshal.AsSpan(_pictures);

        public void Add(Frame frame)
        {
            _frames.Enqueue(frame);
            _pictures.Add(frame.Picture);
        }

        public Frame Take()
        {
            _pictures.RemoveAt(0);
            return _frames.Dequeue();
        }
    }
}
