using System.Runtime.InteropServices;

namespace VideoDenoise.Pipeline;

/// <summary>
/// Runs a chain's stages over pooled frames, from one thread at a time. It owns the stages and every frame that it is
/// given; the caller owns each frame that comes out. With no stage, frames pass untouched.
/// </summary>
internal sealed class ChainRunner(IStage[] stages, FramePool pool) : IDisposable
{
    private readonly HeldFrames[] _held = Array.ConvertAll(stages, _ => new HeldFrames());
    private bool _ended;

    public ChainRunner(IFilter[] filters, FramePool pool)
        : this(Array.ConvertAll(filters, IStage (filter) => new FilterStage(filter, pool)), pool)
    {
    }

    /// <summary>How many frames must go in before one that is to come out as in a run over the whole clip.</summary>
    public int Lookbehind => stages.Sum(stage => stage.Lookbehind);

    /// <summary>How many must go in after it. So many are held back.</summary>
    public int Lookahead => stages.Sum(stage => stage.Lookahead);

    public FrameFormat OutputFormat => stages.Aggregate(pool.Format, (format, stage) => stage.OutputFormat ?? format);

    /// <summary>
    /// The next filtered frame, or null after the last. It calls <paramref name="read"/> for as many frames as the
    /// stages want to see ahead. Once that gives null, the frames that are held come out.
    /// </summary>
    public Frame? Next(Func<Frame?> read, CancellationToken abort = default) =>
        NextFrom(stages.Length - 1, read, abort);

    /// <summary>Filters one frame at once, with nothing seen ahead.</summary>
    public Frame Apply(Frame frame)
    {
        foreach (IStage stage in stages)
        {
            frame = stage.Apply(frame, []);
        }

        return frame;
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

    private Frame? NextFrom(int stage, Func<Frame?> read, CancellationToken abort)
    {
        if (stage < 0)
        {
            Frame? frame = _ended ? null : read();
            _ended = frame is null;
            return frame;
        }

        HeldFrames held = _held[stage];
        while (held.Count <= stages[stage].Lookahead && NextFrom(stage - 1, read, abort) is { } coming)
        {
            held.Add(coming);
        }

        abort.ThrowIfCancellationRequested();
        if (held.Count == 0)
        {
            return null;
        }

        Frame input = held.Take();
        return stages[stage].Apply(input, held.Pictures);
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
