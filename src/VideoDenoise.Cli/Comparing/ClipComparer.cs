using VideoDenoise.Filters.Metrics;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;

namespace VideoDenoise.Cli.Comparing;

/// <summary>Every frame's score, and what was compared.</summary>
internal sealed record Comparison(int Width, int Height, Layout Layout, int BitDepth, IReadOnlyList<Score> Frames)
{
    public double Peak => (1 << BitDepth) - 1;

    public Score Overall => Frames.Aggregate((a, b) => a + b);
}

/// <summary>Reads two clips in step, and scores each pair of frames.</summary>
internal sealed class ClipComparer(IFrameSource truth, IFrameSource result, StripeWorkers workers, Action<string> warn)
{
    /// <summary>Is given the scores so far, and a way to see the last pair as RGB.</summary>
    public Action<Comparison, Func<(ScaledPicture Truth, ScaledPicture Result)>>? FrameDone { get; init; }

    public Comparison Run(CancellationToken cancellation)
    {
        FrameFormat size = truth.Info.Format, other = result.Info.Format;
        size.RequireUInt16("compare", "Convert the truth first.");
        other.RequireUInt16("compare", "Convert the result first.");
        if ((size.Width, size.Height) != (other.Width, other.Height))
        {
            throw new DenoiseException(
                $"The clips differ in size: the truth is {size.Width}x{size.Height} and the result "
                    + $"{other.Width}x{other.Height}. Give two of one size.");
        }

        using Frame a = new(size), b = new(other);
        List<Score> scores = [];
        if (!ReadBoth())
        {
            throw new DenoiseException(
                $"Neither clip has a frame. {truth.Damage ?? result.Damage ?? "Check that they were copied in full."}");
        }

        using FrameComparer comparer = new(a.Picture, b.Picture, workers, warn);
        Comparison comparison = new(size.Width, size.Height, comparer.Layout, comparer.BitDepth, scores);
        do
        {
            scores.Add(comparer.Score(a.Picture, b.Picture));
            FrameDone?.Invoke(comparison, () => comparer.ToCommonScale(a.Picture, b.Picture));
        }
        while (ReadBoth());
        return comparison;

        // The lengths that files claim can be wrong, so frames are counted.
        bool ReadBoth()
        {
            bool inTruth = Read(truth, a), inResult = Read(result, b);
            if (inTruth == inResult)
            {
                return inTruth;
            }

            long truthFrames = scores.Count + (inTruth ? CountRest(truth, a) : 0);
            long resultFrames = scores.Count + (inResult ? CountRest(result, b) : 0);
            string advice = truth.Damage ?? result.Damage
                ?? "Cut the longer one with: videodenoise denoise --filter none --frames N";
            throw new DenoiseException(
                $"The clips differ in length: the truth has {truthFrames} frames and the result {resultFrames}. "
                    + advice);
        }

        long CountRest(IFrameSource source, Frame frame)
        {
            long count = 1;
            while (Read(source, frame))
            {
                count++;
            }

            return count;
        }

        bool Read(IFrameSource source, Frame frame)
        {
            bool read = source.Read(frame, cancellation);
            cancellation.ThrowIfCancellationRequested();
            return read;
        }
    }
}
