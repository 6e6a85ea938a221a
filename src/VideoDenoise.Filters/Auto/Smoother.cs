using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Updating;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// What <c>best</c> adds: a second recursion, which runs backward over a window of coming frames. The predictions of
/// the window's earlier frames are kept, and each is merged with the forward estimate when its frame is due.
/// </summary>
internal sealed class Smoother(Workspace space, FilterContext context, Schedule schedule, Sensor sensor, Analyser frames)
{
    private readonly Recursion _backward = new(space, schedule, sensor);
    private readonly Estimate[] _forward = Estimate.NewFrame(space);

    // Made on first use, since a short clip never fills the window.
    private readonly List<Estimate[]> _predictions = [];
    private int _next, _count;
    private long _dropped = -1;

    /// <summary>In frames, the present one included.</summary>
    public required int Window { get; init; }

    /// <summary>
    /// After a cut, what was predicted before it rests on another scene's defects and noise. Only a window's first cut
    /// counts, or footage that is all cuts would take a backward pass for every frame.
    /// </summary>
    public void DropPredictions()
    {
        long window = space.Frame / WindowLength.Kept(Window);
        if (_next < _count && window != _dropped)
        {
            (_next, _dropped) = (_count, window);
        }
    }

    /// <summary>Finishes the frame that <paramref name="forward"/> has predicted.</summary>
    public void Filter(Recursion forward, Picture input, ReadOnlySpan<Picture> ahead, Output output, Action analysis)
    {
        forward.Estimate(_forward);
        if (_next == _count)
        {
            RunBackward(input, ahead);
        }

        schedule.EachTile(
            (forward.Channels, Forward: _forward, Backward: _predictions[_next++], output),
            static (job, kernels, channel, in tile) =>
                kernels.Merge(tile, job.Channels[channel], job.Forward[channel], job.Backward[channel], job.output),
            analysis);
    }

    private void RunBackward(Picture input, ReadOnlySpan<Picture> ahead)
    {
        // Windows start at the same frames of a clip wherever a run began, so that its parts join without seams.
        (bool isFirst, int kept) = (_count == 0, WindowLength.Kept(Window));
        int most = Math.Max(ahead.Length / 2 + 1, ahead.Length + 1 - (Window - kept));
        (_next, _count) = (0, Math.Min(kept - (int)(space.Frame % kept), most));
        while (_predictions.Count < _count)
        {
            _predictions.Add(Estimate.NewFrame(space));
        }

        frames.Forget();
        for (int i = ahead.Length; i >= 0; i--)
        {
            frames.Read(i == 0 ? input : ahead[i - 1]);
            _backward.Predict(frames.Now, frames.Searched);
            _backward.Update(i < _count ? _predictions[i] : null);
            if (isFirst)
            {
                context.Filling?.Invoke(1 - i / (ahead.Length + 1.0));
            }
        }
    }
}
