using System.Drawing;
using System.Runtime.InteropServices;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise;

/// <summary>
/// Cleans one clip whose frames are in the caller's memory: push them in order, pull what is ready, and flush at the
/// end. Filters see coming frames, so the samples are those that a <see cref="DenoiseJob"/> gives. It keeps no span,
/// and loads no OpenCV. Call it from one thread at a time.
/// </summary>
/// <typeparam name="T">A sample: an integer of 8, 16 or 32 bits, or <see cref="float"/>.</typeparam>
public sealed class StreamDenoiser<T> : IDisposable where T : unmanaged
{
    private readonly FrameFormat _grey;
    private readonly string _filter;
    private readonly StripeWorkers _workers;
    private Clip? _clip;
    private long _pushed;
    private bool _disposed;

    /// <summary>Sets up a chain of filters for frames of one size.</summary>
    /// <param name="width">A row's length in pixels.</param>
    /// <param name="height">How many rows a frame has.</param>
    /// <param name="filter">The filters to run, such as <c>auto:preset=best</c>.</param>
    /// <param name="threads">How many threads filter; one for each processor unless given.</param>
    /// <exception cref="UsageException">The size, the type of sample, the filter or the thread count is wrong.</exception>
    public StreamDenoiser(int width, int height, string filter = Catalogue.Default, int? threads = null)
    {
        ArgumentNullException.ThrowIfNull(filter);
        SampleType type = default(T) switch
        {
            byte or ushort or uint => SampleType.Unsigned,
            sbyte or short or int => SampleType.Signed,
            float => SampleType.Float,
            _ => throw new UsageException($"Samples cannot be {typeof(T).Name}. Give integers of 8, 16 or 32 bits, or floats."),
        };
        _grey = width is >= 1 and <= Limits.FrameSide && height is >= 1 and <= Limits.FrameSide
            ? new StoredType(type, Marshal.SizeOf<T>()).Format(width, height)
            : throw new UsageException($"Frames cannot be {width}x{height}. Each side must be 1 to {Limits.FrameSide}.");
        BitDepth = _grey.BitDepth;
        _filter = new FilterChain(filter).Text;
        _workers = new(ThreadCount.Checked(threads ?? ThreadCount.Default));
    }

    /// <summary>The samples of a pixel, which lie side by side: 1 for grey, unless set; 3 for RGB; 4 for RGB and alpha.</summary>
    public int Channels
    {
        get;
        init => field = value is 1 or 3 or 4 ? value : throw new UsageException($"Channels cannot be {value}. Give 1, 3 or 4.");
    } = 1;

    /// <summary>How many bits of a sample are used: all unless set. A <see cref="ushort"/> may have 9 to 16.</summary>
    public int BitDepth
    {
        get;
        init => field = value == _grey.BitDepth || (default(T) is ushort && value is > 8 and <= 16)
            ? value
            : throw new UsageException($"BitDepth cannot be {value}. Give 9 to 16 for ushort; other samples need none.");
    }

    /// <summary>A clip shot with the lens capped, which the first call reads. Each pixel's offset is removed.</summary>
    public string? Dark { get; init; }

    /// <summary>A clip of an evenly lit field, likewise. Shading and each pixel's gain are divided out.</summary>
    public string? Flat { get; init; }

    /// <summary>Regions that pass through untouched, and take part in no measurement.</summary>
    public IReadOnlyList<Rectangle> Keep { get; init; } = [];

    /// <summary>Is given one line for each thing that the user should know.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>How many frames must be pushed after a frame before it can be pulled.</summary>
    public int Lookahead => Started.Runner.Lookahead;

    private Clip Started
    {
        get
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            return _clip ??= Start();
        }
    }

    /// <summary>Copies the clip's next frame. It is held until it is pulled, so pull after each push.</summary>
    /// <param name="frame">Its rows from the top, with no gaps between them.</param>
    /// <exception cref="ArgumentException">It is not as long as a frame.</exception>
    /// <exception cref="DenoiseException">
    /// It has samples beyond <see cref="BitDepth"/>, or the dark or flat clip does not match.
    /// </exception>
    /// <exception cref="InvalidOperationException">The clip has been flushed.</exception>
    public void Push(ReadOnlySpan<T> frame)
    {
        (FramePool pool, ChainRunner runner, Interleaver? interleaver) = Started;
        CheckLength(frame);
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(frame);

        // The kernels count on the depth: a larger sample would overflow them.
        ReadOnlySpan<ushort> words = BitDepth < _grey.BitDepth ? MemoryMarshal.Cast<byte, ushort>(bytes) : [];
        if (words.IndexOfAnyExceptInRange((ushort)0, (ushort)pool.Format.MaxValue) is >= 0 and int at)
        {
            throw new UsageException($"The frame has a sample of {words[at]}, which {BitDepth} bits cannot hold. Raise BitDepth.");
        }

        Frame copy = pool.Rent();
        if (interleaver is null)
        {
            bytes.CopyTo(copy.Bytes);
        }
        else
        {
            interleaver.Split(bytes, copy.Picture);
        }

        copy.Timestamp = copy.Index = _pushed++;
        runner.Push(copy);
    }

    /// <summary>Cleans the oldest frame, if enough have been pushed after it or the clip has been flushed.</summary>
    /// <param name="frame">Is given the result, laid out as it was pushed.</param>
    /// <returns>False if more must be pushed first, and after the last frame.</returns>
    /// <exception cref="ArgumentException">It is not as long as a frame.</exception>
    public bool TryPull(Span<T> frame)
    {
        (FramePool pool, ChainRunner runner, Interleaver? interleaver) = Started;
        CheckLength(frame);
        if (runner.Pull() is not { } clean)
        {
            return false;
        }

        if (interleaver is null)
        {
            clean.Bytes.CopyTo(MemoryMarshal.AsBytes(frame));
        }
        else
        {
            interleaver.Merge(clean.Picture, MemoryMarshal.AsBytes(frame));
        }

        pool.Return(clean);
        return true;
    }

    /// <summary>Ends the clip, so that the frames that are held can be pulled.</summary>
    public void Flush() => Started.Runner.Flush();

    /// <summary>Ends the threads and frees the memory.</summary>
    public void Dispose()
    {
        _disposed = true;
        _clip?.Runner.Dispose();
        _clip?.Pool.Dispose();
        _clip = null;
        _workers.Dispose();
    }

    private Clip Start()
    {
        FrameFormat format = Limits.Check("the clip", _grey with
        {
            Layout = Channels == 1 ? Layout.Grey : Layout.Rgb,
            HasAlpha = Channels == 4,
            BitDepth = BitDepth,
        });
        ProcessingSettings settings = new() { Filter = _filter, Dark = Dark, Flat = Flat, Keep = Keep };
        var plan = Plan.Make(PlanRequest.ForFrames(settings, format, "the frame", OnWarning));
        FramePool pool = new(format);
        return new(pool, plan.Build(new(format, _workers) { Warn = OnWarning }, pool),
            Channels == 1 ? null : new(format, ChannelOrder.Rgb));
    }

    private void CheckLength(ReadOnlySpan<T> frame)
    {
        long samples = (long)_grey.Width * _grey.Height * Channels;
        if (frame.Length != samples)
        {
            throw new ArgumentException($"A frame has {samples} samples, not {frame.Length}.", nameof(frame));
        }
    }

    private sealed record Clip(FramePool Pool, ChainRunner Runner, Interleaver? Interleaver);
}
