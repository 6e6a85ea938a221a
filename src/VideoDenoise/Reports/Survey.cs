using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Reports;

/// <summary>What can be told of a clip from its header and its first frames.</summary>
/// <param name="Clip">What the source says.</param>
/// <param name="Frames">How many frames it holds; null for a stream.</param>
/// <param name="Noise">As <c>auto</c> measures it, in each of the first layers.</param>
/// <param name="Damage">What was found wrong on the way. More may lie in frames that were not read.</param>
internal sealed record Survey(ClipInfo Clip, long? Frames, IReadOnlyList<MeasuredNoise?> Noise, string? Damage)
{
    // Enough for the estimate to settle, and to tell hot pixels from impulses.
    private const int MeasuredFrames = 16;
    private const int MeasuredLayers = 32;

    /// <summary>The camera's rate, where one is recorded.</summary>
    public Rational? Rate => Clip.Details.RecordedRate ?? (Clip.RateIsKnown ? Clip.Rate : null);

    public double? Duration =>
        !Clip.RateIsKnown ? null : (Damage is null ? Clip.Details.Duration : null) ?? Frames / Clip.Rate.Value;

    public static Survey Of(IFrameSource source, int threads, CancellationToken cancellation)
    {
        using StripeWorkers workers = new(threads);
        using FramePool pool = new(source.Info.Format);
        List<MeasuredNoise?> noise = [];
        long read = 0;
        bool ended = false;
        for (int layer = 0; layer < Math.Min(source.Info.Axes.Layers, MeasuredLayers); layer++)
        {
            using ChainRunner chain = new(new FilterChain("auto").Build(source.Info.ToContext(workers)), pool);
            source.BeginLayer(layer);
            read = 0;
            while (chain.Next(() => read < MeasuredFrames ? Read() : null, cancellation) is { } frame)
            {
                pool.Return(frame);
            }

            noise.Add(read == 0 ? null : chain.DescribeNoise());
        }

        long? frames = ended ? read : source.CountFrames(cancellation);

        // A pipe can be counted only by reading it. A stream has no file, and may have no end.
        while (frames is null && source.Files.Count > 0)
        {
            pool.Return(Read());
            frames = ended ? read : null;
        }

        return new(source.Info, frames, noise, source.Damage ?? source.Shortfall);

        Frame? Read()
        {
            Frame? frame = Stages.Capture(source, pool, cancellation);
            cancellation.ThrowIfCancellationRequested();
            ended = frame is null;
            read += ended ? 0 : 1;
            return frame;
        }
    }
}
