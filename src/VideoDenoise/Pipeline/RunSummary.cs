using VideoDenoise.Filters.Removal;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Timing;

namespace VideoDenoise.Pipeline;

/// <summary>What a finished run did, on a file or live.</summary>
internal sealed record RunSummary(
    string Input, string? Output, string Filter, FilterContext Context, FrameLog Log, TimeSpan Elapsed)
{
    /// <summary>Time points. <see cref="Log"/> counts each of their layers.</summary>
    public long Frames { get; init; } = Log.Frames;

    public Axes Axes { get; init; } = Axes.None;

    /// <summary>The time that the encoder took to finish after the last frame.</summary>
    public TimeSpan Flush { get; init; }

    /// <summary>Live frames that went stale before the filter came to them.</summary>
    public long Dropped { get; init; }

    /// <summary>Frames that came broken from a camera, or not at all.</summary>
    public long Lost { get; init; }

    /// <summary>Live frames that were filtered, but that the recording had no time to write.</summary>
    public long Unrecorded { get; init; }

    /// <summary>Live frames that the raw recording had no time to write.</summary>
    public long RawUnrecorded { get; init; }

    /// <summary>That of the first layer, where there are several.</summary>
    public MeasuredNoise? Noise { get; init; }

    public IReadOnlyList<MeasuredNoise?> LayerNoise { get; init; } = [];

    /// <summary>What the first filter that measures noise found, over all frames and layers.</summary>
    public Findings? Findings =>
        LayerNoise.DefaultIfEmpty(Noise).Select(noise => noise?.Overall).OfType<Findings>().ToArray() is [_, ..] layers
            ? layers[0] with
            {
                Sigma = Math.Sqrt(layers.Average(layer => layer.Sigma * layer.Sigma)),
                ReplacedShare = layers.Average(layer => layer.ReplacedShare),
            }
            : null;

    /// <summary>Null where no filter ran.</summary>
    public Removed? Removed { get; init; }

    public string? Damage { get; init; }

    public bool Interrupted { get; init; }

    public double Fps => Frames / Elapsed.TotalSeconds;

    public double EncodeMs => Log.Encode.TotalMs + Flush.TotalMilliseconds;

    /// <summary>The stage that was busy for longest.</summary>
    public string Bottleneck =>
        Log.Filter.TotalMs >= Math.Max(Log.Capture.TotalMs, EncodeMs) ? "filter"
        : EncodeMs >= Log.Capture.TotalMs ? "encode"
        : "capture";
}
