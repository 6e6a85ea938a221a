using VideoDenoise.Filters.Showing;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Showing;

/// <summary>
/// Measures the light of frames that are spread evenly over a whole clip, which it opens for itself. The result
/// depends on nothing but the clip, so every excerpt of it is shown alike.
/// </summary>
/// <param name="request">The clip.</param>
/// <param name="prepare">What each frame passes through first.</param>
/// <param name="pool">For frames of the source's format.</param>
/// <param name="cancellation">Ends it with an exception.</param>
internal sealed class ClipSampler(
    SourceRequest request, ChainRunner prepare, FramePool pool, CancellationToken cancellation)
{
    private const int MostFrames = 64, FewestFrames = 12, PatchesInAll = 1 << 18;
    private const long PixelsInAll = 64 << 20;

    // A video of more pixels is quicker to open at each frame than to decode whole.
    private const long MostPixelsToDecode = 400 << 20;

    /// <summary>Whether a source can be opened a second time.</summary>
    public static bool CanSample(IFrameSource source) =>
        source.Files.Count > 0
        && source.Files.All(file => file != "-" && FileIdentity.Of(file) is not { IsSpecial: true });

    public LightSamples Measure()
    {
        using IFrameSource source = Open(0);
        long pixels = (long)pool.Format.Width * pool.Format.Height;
        long count = (source as IndexedSource)?.Stored ?? source.Info.FrameCount
            ?? source.CountFrames(cancellation) ?? Count();
        bool reopens = source is not IndexedSource && count > MostPixelsToDecode / pixels;
        long most = reopens ? FewestFrames : Math.Clamp(PixelsInAll / pixels, FewestFrames, MostFrames);
        long[] picks = Spread(count * source.Info.Axes.Layers, most);
        IEnumerable<Frame?> frames = source is IndexedSource indexed ? Seeking(indexed, picks)
            : reopens ? picks.Select(Reopening)
            : Decoding(source, picks);

        LightSamples light = new(prepare.OutputFormat, (int)Math.Sqrt(PatchesInAll / Math.Max(picks.Length, 1)));
        foreach (Frame frame in frames.OfType<Frame>().Select(prepare.Apply))
        {
            light.Add(frame.Picture);
            pool.Return(frame);
        }

        return light;
    }

    // The layers take turns.
    private IEnumerable<Frame?> Seeking(IndexedSource source, long[] picks) => picks.Select((pick, turn) =>
    {
        int layers = source.Info.Axes.Layers;
        source.BeginLayer(turn % layers);
        source.Seek(pick / layers);
        return Read(source);
    });

    private IEnumerable<Frame?> Decoding(IFrameSource source, long[] picks)
    {
        for (long index = 0; index <= picks.LastOrDefault() && Read(source) is { } frame; index++)
        {
            if (picks.Contains(index))
            {
                yield return frame;
            }
            else
            {
                pool.Return(frame);
            }
        }
    }

    private Frame? Reopening(long pick)
    {
        try
        {
            using IFrameSource source = Open(pick);
            return Read(source);
        }
        catch (DenoiseException)
        {
            // A video may end before it claims to.
            return null;
        }
    }

    // From the first frame to the last.
    private static long[] Spread(long count, long most)
    {
        int picks = (int)Math.Min(count, most);
        return [.. Enumerable.Range(0, picks).Select(i => i * (count - 1) / Math.Max(picks - 1, 1))];
    }

    // The run itself tells of whatever is odd about the clip.
    private IFrameSource Open(long start) =>
        Opening.Clip(request with { Start = start, StartByRate = true, Warn = _ => { } }, cancellation);

    private Frame? Read(IFrameSource source)
    {
        Frame? frame = Stages.Capture(source, pool, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return frame;
    }

    private long Count()
    {
        using IFrameSource source = Open(0);
        long count = 0;
        for (; Read(source) is { } frame; count++)
        {
            pool.Return(frame);
        }

        return count;
    }
}
