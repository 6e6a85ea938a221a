using OpenCvSharp;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Benchmarks;

/// <summary>Something that is done to each frame of a clip.</summary>
public abstract record Workload
{
    /// <summary>How many frames are timed together.</summary>
    internal virtual int Frames => 2;

    /// <summary>Sets up, and returns what does the next frame.</summary>
    internal abstract Action Start();
}

/// <summary>One of our filters.</summary>
internal sealed record Kernel(string Chain, Footage Footage) : Workload
{
    public int VectorBits { get; init; } = Filters.Simd.VectorBits.Best;

    // A temporal filter does more on some frames than on others.
    internal override int Frames =>
        Math.Max(2 * 1920 * 1080 / Footage.Pixels, new FilterChain(Chain).IsTemporal ? 8 : 1);

    public override string ToString() => $"{Chain} {Footage} v{VectorBits}, {Frames} frames";

    internal override Action Start()
    {
        IFilter filter = new FilterChain(Chain)
            .Build(new(Footage.Format, new StripeWorkers(1)) { VectorBits = VectorBits }).Single();
        PictureBuffer output = new(Footage.Format);
        Picture[] frames = Footage.Frames(),
            looped = [.. Enumerable.Range(0, frames.Length + filter.Lookahead).Select(i => frames[i % frames.Length])];
        int next = 0;
        return () =>
        {
            filter.Apply(looped[next], output.Picture, looped.AsSpan(next + 1, filter.Lookahead));
            next = (next + 1) % frames.Length;
        };
    }
}

/// <summary>A plain copy of the frame: the least that any filter must do.</summary>
internal sealed record Copy(Footage Footage) : Workload
{
    public override string ToString() => $"copy {Footage}, {Frames} frames";

    internal override Action Start()
    {
        PictureBuffer output = new(Footage.Format);
        Picture[] frames = Footage.Frames();
        int next = 0;
        return () => frames[next++ % frames.Length].CopyTo(output.Picture);
    }
}

/// <summary>One of OpenCV's filters, on the interleaved form that it works in.</summary>
internal sealed record Peer(string Name, Footage Footage, Action<Mat, Mat> Filter) : Workload
{
    public override string ToString() => $"OpenCV {Name}, {Frames} frames";

    internal override Action Start()
    {
        Cv2.SetNumThreads(1);
        Mat output = new();
        Mat[] frames = [.. Footage.Frames().Select(Interleaved)];
        int next = 0;
        return () => Filter(frames[next++ % frames.Length], output);
    }

    private static Mat Interleaved(Picture picture)
    {
        Mat mat = new();
        Mats.Merge(picture, mat);
        return mat;
    }
}
