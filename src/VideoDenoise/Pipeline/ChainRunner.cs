using System.Diagnostics;

namespace VideoDenoise.Pipeline;

/// <summary>
/// Runs a chain's stages over pooled frames, from one thread at a time. It owns the stages and every frame that it is
/// given; the caller owns each frame that comes out. With no stage, frames pass untouched.
/// </summary>
internal sealed class ChainRunner(IFilter[] stages, FramePool pool) : IDisposable
{
    private readonly List<Frame>[] _waiting = Array.ConvertAll(stages, _ => new List<Frame>());
    private Picture[] _ahead = [];
    private bool _ended;

    /// <summary>
    /// The next filtered frame, or null after the last. It calls <paramref name="read"/>, which gives null at the
    /// clip's end, for as many frames as the stages want to see ahead.
    /// </summary>
    public Frame? Next(Func<Frame?> read) => NextFrom(stages.Length - 1, read);

    /// <summary>Filters one frame at once, with nothing seen ahead.</summary>
    public Frame Apply(Frame frame)
    {
        foreach (IFilter stage in stages)
        {
            frame = Apply(stage, frame, []);
        }

        return frame;
    }

    /// <summary>The noise as the first stage that measures it last found it.</summary>
    public MeasuredNoise? DescribeNoise() =>
        stages.Select(stage => stage.DescribeNoise()).FirstOrDefault(noise => noise is not null);

    public void Dispose()
    {
        foreach (List<Frame> frames in _waiting)
        {
            frames.ForEach(pool.Return);
            frames.Clear();
        }

        Array.ForEach(stages, stage => stage.Dispose());
    }

    private Frame? NextFrom(int stage, Func<Frame?> read)
    {
        if (stage < 0)
        {
            Frame? frame = _ended ? null : read();
            _ended = frame is null;
            return frame;
        }

        List<Frame> waiting = _waiting[stage];
        while (waiting.Count <= stages[stage].Lookahead && NextFrom(stage - 1, read) is { } coming)
        {
            waiting.Add(coming);
        }

        if (waiting.Count == 0)
        {
            return null;
        }

        Frame input = waiting[0];
        waiting.RemoveAt(0);
        return Apply(stages[stage], input, PicturesOf(waiting));
    }

    private ReadOnlySpan<Picture> PicturesOf(List<Frame> frames)
    {
        if (_ahead.Length < frames.Count)
        {
            _ahead = new Picture[frames.Count];
        }

        for (int i = 0; i < frames.Count; i++)
        {
            _ahead[i] = frames[i].Picture;
        }

        return _ahead.AsSpan(0, frames.Count);
    }

    private Frame Apply(IFilter stage, Frame input, ReadOnlySpan<Picture> ahead)
    {
        Frame? output = null;
        try
        {
            output = pool.Rent();
            long began = Stopwatch.GetTimestamp();
            stage.Apply(input.Picture, output.Picture, ahead);
            (output.Timestamp, output.Index, output.Times) = (input.Timestamp, input.Index, input.Times);
            output.Times.Filter += Stopwatch.GetTimestamp() - began;
            return output;
        }
        catch
        {
            pool.Return(output);
            throw;
        }
        finally
        {
            pool.Return(input);
        }
    }
}
