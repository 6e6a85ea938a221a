using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Metrics;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Reports;

/// <summary>What can be told of a clip from its header and a short look at its frames.</summary>
/// <param name="Clip">What the source says.</param>
/// <param name="Frames">How many frames it holds; null for a stream.</param>
/// <param name="Noise">As <c>auto</c> measures it, in each of the first layers.</param>
/// <param name="Samples">Of all frames that were read.</param>
/// <param name="Damage">What was found wrong on the way. More may lie in frames that were not read.</param>
internal sealed record Survey(
    ClipInfo Clip, long? Frames, IReadOnlyList<MeasuredNoise?> Noise, Extremes Samples, string? Damage)
{
    // Enough for the estimate to settle, and to tell hot pixels from impulses.
    private const int MeasuredFrames = 16;
    private const int MeasuredLayers = 32;

    // So many more pixels are read for their extremes, in a fraction of a second.
    private const long ScannedPixels = 100_000_000;

    /// <summary>The camera's rate, where one is recorded.</summary>
    public Rational? Rate => Clip.Details.RecordedRate ?? (Clip.RateIsKnown ? Clip.Rate : null);

    public double? Duration =>
        !Clip.RateIsKnown ? null : (Damage is null ? Clip.Details.Duration : null) ?? Frames / Clip.Rate.Value;

    public double? PixelMicrons =>
        (Clip.Details.Calibration?.MicronsPerUnit / Clip.Details.Calibration?.Across.Value)?.ToDigits(7);

    public static Survey Of(IFrameSource source, int threads, CancellationToken cancellation)
    {
        using StripeWorkers workers = new(threads);
        using FramePool pool = new(source.Info.Format);
        Surveyor surveyor = new(source, workers, pool, cancellation);
        MeasuredNoise?[] noise =
            [.. Enumerable.Range(0, Math.Min(source.Info.Axes.Layers, MeasuredLayers)).Select(surveyor.Measure)];
        long? frames = surveyor.Count();
        return new(source.Info, frames, noise, surveyor.Samples, source.Damage ?? source.Shortfall);
    }

    private sealed class Surveyor(
        IFrameSource source, StripeWorkers workers, FramePool pool, CancellationToken cancellation)
    {
        private long _read;
        private bool _ended;

        public Extremes Samples { get; } = new(source.Info.Format, source.Info.Details.Camera.Levels?.High);

        public MeasuredNoise? Measure(int layer)
        {
            using ChainRunner chain = new(new FilterChain("auto").Build(source.Info.ToContext(workers)), pool);
            Extremes first = new(source.Info.Format);
            source.BeginLayer(layer);
            _read = 0;
            while (chain.Next(() => _read < MeasuredFrames ? Read(first) : null, cancellation) is { } frame)
            {
                pool.Return(frame);
            }

            Scan();
            return _read == 0 ? null : first.Least == first.Greatest ? new(0, 0, 0, []) : chain.DescribeNoise();
        }

        public long? Count()
        {
            long? frames = _ended ? _read : source.CountFrames(cancellation);

            // A pipe can be counted only by reading it. A stream has no file, and may have no end.
            while (frames is null && source.Files.Count > 0)
            {
                pool.Return(Read());
                frames = _ended ? _read : null;
            }

            return frames;
        }

        // All of a short clip. Of a long one, frames spread up to its last, or else those that come next.
        private void Scan()
        {
            FrameFormat format = source.Info.Format;
            long most = ScannedPixels / format.Width / format.Height / source.Info.Axes.Layers;
            if (source is IndexedSource indexed && indexed.Stored - MeasuredFrames is var rest && rest > most)
            {
                for (long i = 1; i <= most; i++)
                {
                    indexed.Seek(MeasuredFrames - 1 + i * rest / most);
                    pool.Return(Read());
                }

                // What was read is no count.
                _ended = false;
                return;
            }

            for (long i = 0; i <= most && !_ended && source.Files.Count > 0; i++)
            {
                pool.Return(Read());
            }
        }

        private Frame? Read(Extremes? also = null)
        {
            Frame? frame = Stages.Capture(source, pool, cancellation);
            cancellation.ThrowIfCancellationRequested();
            _ended = frame is null;
            if (frame is not null)
            {
                _read++;
                Samples.Add(frame.Picture);
                also?.Add(frame.Picture);
            }

            return frame;
        }
    }
}
