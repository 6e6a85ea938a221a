using OpenCvSharp;
using VideoDenoise.Imaging;

namespace VideoDenoise.Benchmarks;

/// <summary>Something that is done to each frame of a clip.</summary>
public abstract record Workload
{
    /// <summary>Sets up, and returns what does the next frame. What is added to <paramref name="held"/> is disposed of afterwards.</summary>
    internal abstract Action Start(List<IDisposable> held);
}

/// <summary>One of our filters.</summary>
internal sealed record Kernel(string Chain, Footage Footage) : Workload
{
    public int VectorBits { get; init; } = Filters.VectorBits.Best;

    public override string ToString() => $"{Chain} {Footage} v{VectorBits}";

    internal override Action Start(List<IDisposable> held)
    {
        StripeWorkers workers = new(1);
        IFilter filter = new FilterChain(Chain).Build(new(Footage.Format, workers) { VectorBits = VectorBits }).Single();
        PictureBuffer output = new(Footage.Format);
        held.AddRange(filter, workers, output);
        Picture[] frames = Footage.Frames(), looped = [.. Enumerable.Range(0, frames.Length + filter.Lookahead).Select(i => frames[i % frames.Length])];
        int next = 0;
        void Frame()
        {
            filter.Apply(looped[next], output.Picture, looped.AsSpan(next + 1, filter.Lookahead));
            next = (next + 1) % frames.Length;
        }

        // A filter that remembers takes a few frames to reach its steady state.
        for (int i = 0; new FilterChain(Chain).IsTemporal && i < frames.Length; i++)
        {
            Frame();
        }

        return Frame;
    }
}

/// <summary>A plain copy of the frame: the least that any filter must do.</summary>
internal sealed record Copy(Footage Footage) : Workload
{
    public override string ToString() => $"copy {Footage}";

    internal override Action Start(List<IDisposable> held)
    {
        PictureBuffer output = new(Footage.Format);
        held.Add(output);
        Picture[] frames = Footage.Frames();
        int next = 0;
        return () => frames[next++ % frames.Length].CopyTo(output.Picture);
    }
}

/// <summary>One of OpenCV's filters, on the interleaved form that it works in.</summary>
internal sealed record Peer(string Name, Footage Footage, Action<Mat, Mat> Filter) : Workload
{
    public override string ToString() => $"OpenCV {Name}";

    internal override Action Start(List<IDisposable> held)
    {
        Cv2.SetNumThreads(1);
        Mat output = new();
        Mat[] frames = [.. Footage.Frames().Select(Interleaved)];
        held.AddRange([output, .. frames]);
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
