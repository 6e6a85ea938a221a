using VideoDenoise.Filters.Metrics;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;
using VideoDenoise.Formats.Video.Reading;
using VideoDenoise.Pipeline;
using VideoDenoise.Showing;

namespace VideoDenoise.Reports;

/// <summary>What can be told of a clip from its header and a short look at its frames.</summary>
/// <param name="Clip">What the source says.</param>
/// <param name="Frames">How many frames it holds; null for a stream.</param>
/// <param name="Noise">As <c>auto</c> measures it over the whole clip, in each of the first layers.</param>
/// <param name="Samples">Of all frames that were read.</param>
/// <param name="Damage">What was found wrong on the way. More may lie in frames that were not read.</param>
internal sealed record Survey(
    ClipInfo Clip, long? Frames, IReadOnlyList<MeasuredNoise?> Noise, Extremes Samples, string? Damage)
{
    private const int MeasuredLayers = 32;

    // So many more pixels are read for their extremes, in a fraction of a second.
    private const long ScannedPixels = 100_000_000;

    /// <summary>The camera's rate, where one is recorded.</summary>
    public Rational? Rate => Clip.Details.RecordedRate ?? (Clip.RateIsKnown ? Clip.Rate : null);

    public double? Duration =>
        !Clip.RateIsKnown ? null : (Damage is null ? Clip.Details.Duration : null) ?? Frames / Clip.Rate.Value;

    public double? PixelMicrons => PixelMicronsOf(Clip);

    public static double? PixelMicronsOf(ClipInfo clip) =>
        (clip.Details.Calibration?.MicronsPerUnit / clip.Details.Calibration?.Across.Value)?.ToDigits(7);

    /// <summary><paramref name="request"/> is what the source was opened with.</summary>
    public static Survey Of(IFrameSource source, SourceRequest request, int threads, CancellationToken cancellation)
    {
        using StripeWorkers workers = new(threads);
        using FramePool pool = new(source.Info.Format);
        Surveyor surveyor = new(source, workers, pool, cancellation);
        NoiseExcerpts[] layers = [.. Enumerable.Range(0, surveyor.Layers).Select(surveyor.Begin)];
        long? frames = surveyor.Count();
        if (frames is { } count && !surveyor.IsMeasuredWhole && ClipSampler.CanSample(source))
        {
            surveyor.MeasureRest(layers, request, count);
        }

        MeasuredNoise?[] noise = Array.ConvertAll(layers, layer => layer.Noise);
        return new(source.Info, frames, noise, surveyor.Samples, source.Damage ?? source.Shortfall);
    }

    private sealed class Surveyor(
        IFrameSource source, StripeWorkers workers, FramePool pool, CancellationToken cancellation)
    {
        private long _read;
        private bool _ended;

        public Extremes Samples { get; } = new(source.Info.Format, source.Info.Details.Camera.Levels?.High);

        public int Layers => Math.Min(source.Info.Axes.Layers, MeasuredLayers);

        public bool IsMeasuredWhole { get; private set; }

        /// <summary>Measures the noise at a layer's start, and scans its samples.</summary>
        public NoiseExcerpts Begin(int layer)
        {
            int later = NoiseExcerpts.Affordable(pool.Format, Layers, isVideo: source is VideoSource);
            NoiseExcerpts excerpts = new(new(source.Info.Format, workers), later, pool, cancellation);
            (source as IndexedSource)?.Seek(0);
            source.BeginLayer(layer);
            _read = 0;
            long? claimed = source.Info.FrameCount;
            bool isShort = claimed > 0 && excerpts.Covers(claimed);
            excerpts.Add(Read, isShort ? claimed!.Value : NoiseExcerpts.Opening);
            IsMeasuredWhole = isShort || _ended;
            Scan();
            return excerpts;
        }

        /// <summary>From other openings of the source, which have nothing new to warn of.</summary>
        public void MeasureRest(NoiseExcerpts[] layers, SourceRequest request, long frames)
        {
            IFrameSource Open(long start) =>
                Opening.Clip(request with { Start = start, StartByRate = true, Warn = _ => { } }, cancellation);

            using IndexedSource? indexed = source is IndexedSource ? (IndexedSource)Open(0) : null;
            foreach ((int layer, NoiseExcerpts excerpts) in layers.Index())
            {
                foreach (long start in excerpts.Starts(frames))
                {
                    try
                    {
                        using IFrameSource? reopened = indexed is null ? Open(start) : null;
                        IFrameSource clip = reopened ?? indexed!;
                        indexed?.Seek(start);
                        clip.BeginLayer(layer);
                        excerpts.Add(() => Stages.Capture(clip, pool, cancellation), NoiseExcerpts.Length);
                    }
                    catch (DenoiseException)
                    {
                        // What can be read of a damaged clip still shows its noise.
                    }

                    cancellation.ThrowIfCancellationRequested();
                }
            }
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
            if (source is IndexedSource indexed && indexed.Stored - _read is var rest && rest > most)
            {
                long first = _read;
                for (long i = 1; i <= most; i++)
                {
                    indexed.Seek(first - 1 + i * rest / most);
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

        private Frame? Read()
        {
            Frame? frame = Stages.Capture(source, pool, cancellation);
            cancellation.ThrowIfCancellationRequested();
            _ended = frame is null;
            if (frame is not null)
            {
                _read++;
                Samples.Add(frame.Picture);
            }

            return frame;
        }
    }
}
