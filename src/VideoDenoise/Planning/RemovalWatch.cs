using VideoDenoise.Filters.Removal;
using VideoDenoise.Formats;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Planning;

/// <summary>Measures what a job's filters remove, and writes it where a <paramref name="request"/> says.</summary>
internal sealed class RemovalWatch(Plan plan, FrameRange range, SinkRequest? request, CancellationToken abort)
    : IDisposable
{
    private readonly ResidualWriter? _residual = request is null ? null : new(request, plan.Kept);
    private readonly Dictionary<int, RemovalMeter> _meters = [];
    private readonly Dictionary<int, LossLog> _losses = [];
    private readonly List<Removed> _layers = [];

    /// <summary>For one channel or slice's <see cref="FilterContext.Losses"/>.</summary>
    public LossLog LossesOf(int layer) => _losses[layer] = new(plan.Area, layer, range.Contains);

    /// <summary>What <see cref="Plan.Build"/> is to call for one channel or slice; null if nothing is.</summary>
    public Action<Picture, Frame>? BeginLayer(int layer)
    {
        RemovalMeter? meter = plan.Filters.IsEmpty || plan.HasOwnStages ? null : _meters[layer] = new(plan.Cropped.Format);
        return meter is null && _residual is null ? null : Watch;

        void Watch(Picture before, Frame after)
        {
            if (range.Contains(after.Index))
            {
                meter?.Add(before, after.Picture);
                _residual?.Write(before, after, layer, abort);
            }
        }
    }

    /// <summary>Keeps only the figures of a layer that has had its last frame.</summary>
    public void EndLayer(int layer)
    {
        if (_losses.Remove(layer, out LossLog? losses) && _meters.Remove(layer, out RemovalMeter? meter) && meter.Describe() is { } removed)
        {
            _layers.Add(removed with { Losses = losses.Worst, FramesWithLoss = losses.Frames });
        }
    }

    public void Complete() => _residual?.Sink.Complete();

    /// <summary>Null where no filter ran.</summary>
    public Removed? Describe() => Removed.Of([.. _layers]);

    public void Dispose() => _residual?.Dispose();
}
