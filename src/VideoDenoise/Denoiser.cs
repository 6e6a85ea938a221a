using System.Drawing;
using OpenCvSharp;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise;

/// <summary>
/// Cleans one <see cref="Mat"/> at a time. It remembers earlier frames, so use one for each clip, give it the frames in
/// order, and call it from one thread at a time.
/// </summary>
public sealed class Denoiser : IDisposable
{
    private readonly string _filter;
    private readonly StripeWorkers _workers;
    private (FrameFormat Format, Plan Plan)? _planned;
    private (FramePool Pool, ChainRunner Runner)? _clip;
    private bool _disposed;

    /// <summary>Sets up a chain of filters.</summary>
    /// <param name="filter">The filters to run, such as <c>auto:preset=fast</c> or <c>rotf,rlsf:sigma=50</c>.</param>
    /// <param name="threads">How many threads filter; one for each processor unless given.</param>
    /// <exception cref="UsageException">The filter or the thread count is wrong.</exception>
    public Denoiser(string filter = Catalogue.Default, int? threads = null)
    {
        ArgumentNullException.ThrowIfNull(filter);
        _filter = new FilterChain(filter).Text;
        _workers = new(ThreadCount.Checked(threads ?? ThreadCount.Default));
    }

    /// <summary>
    /// How many bits of a 16-bit image's samples are used, from 9 to 16: 12 for values up to 4095. It is 16 unless set.
    /// </summary>
    public int BitDepth
    {
        get;
        init =>
            field = value is > 8 and <= 16
                ? value
                : throw new UsageException($"BitDepth cannot be {value}. Give 9 to 16; 8-bit images need none.");
    } = 16;

    /// <summary>A clip shot with the lens capped, which the first frame reads. Each pixel's offset is removed.</summary>
    public string? Dark { get; init; }

    /// <summary>A clip of an evenly lit field, likewise. Shading and each pixel's gain are divided out.</summary>
    public string? Flat { get; init; }

    /// <summary>Regions that pass through untouched, and take part in no measurement.</summary>
    public IReadOnlyList<Rectangle> Keep { get; init; } = [];

    /// <summary>Is given one line for each doubt about <see cref="Dark"/> or <see cref="Flat"/>.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Cleans the next frame. One of another size or type than the last starts a new clip.</summary>
    /// <param name="input">A grey, BGR or BGRA image with unsigned samples of 8 or 16 bits.</param>
    /// <param name="output">Is given the input's size and type, and the result. It may be the input itself.</param>
    /// <exception cref="DenoiseException">
    /// The image is empty or of another type, has samples beyond <see cref="BitDepth"/>, or does not match the
    /// dark or flat clip.
    /// </exception>
    public void Denoise(Mat input, Mat output)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        ObjectDisposedException.ThrowIf(_disposed, this);
        FrameFormat format = FormatOf(input);
        if (_clip?.Pool.Format != format)
        {
            Reset();
            Plan plan = PlanFor(format);
            FramePool fresh = new(format);
            _clip = (fresh, plan.Build(new(format, _workers) { IsLive = true }, fresh));
        }

        (FramePool pool, ChainRunner runner) = _clip.Value;
        Frame frame = pool.Rent();
        Mats.Split(input, frame.Picture);
        frame = runner.Apply(frame);
        try
        {
            Mats.Merge(frame.Picture, output);
        }
        finally
        {
            pool.Return(frame);
        }
    }

    /// <summary>Forgets earlier frames, so that the next one starts a new clip.</summary>
    public void Reset()
    {
        _clip?.Runner.Dispose();
        _clip?.Pool.Dispose();
        _clip = null;
    }

    /// <summary>Ends the threads and frees the memory.</summary>
    public void Dispose()
    {
        _disposed = true;
        Reset();
        _workers.Dispose();
    }

    private Plan PlanFor(FrameFormat format)
    {
        if (_planned?.Format != format)
        {
            ProcessingSettings settings = new() { Filter = _filter, Dark = Dark, Flat = Flat, Keep = Keep };
            _planned = (format, Plan.Make(PlanRequest.ForFrames(settings, format, "the image", OnWarning)));
        }

        return _planned.Value.Plan;
    }

    private FrameFormat FormatOf(Mat image)
    {
        FrameFormat format = Mats.FormatOf(image);
        if (format.BitDepth == 8 || BitDepth == 16)
        {
            return format;
        }

        // The kernels count on the depth: a larger sample would overflow them.
        double largest = Cv2.Norm(image, NormTypes.INF);
        return largest < 1 << BitDepth
            ? format with { BitDepth = BitDepth }
            : throw new UsageException(
                $"The image has a sample of {(int)largest}, which {BitDepth} bits cannot hold. Raise BitDepth.");
    }
}
