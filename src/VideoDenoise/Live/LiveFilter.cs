using System.Diagnostics;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Live;

/// <summary>
/// The chain that a live run filters with. Any thread may ask for another, which takes over between two frames.
/// </summary>
internal sealed class LiveFilter(FilterChain first, FilterContext context, FramePool pool) : IDisposable
{
    // The runtime optimises a method in earnest only after some thirty calls.
    private const int WarmUpFrames = 64, FewestFrames = 3;
    private static readonly TimeSpan WarmUpLimit = TimeSpan.FromSeconds(0.3);
    private static readonly TimeSpan NoiseInterval = TimeSpan.FromSeconds(0.5);

    private (FilterChain Chain, ChainRunner Runner) _running = (first, new(first.Build(context), pool));
    private long _noiseMeasuredAt;

    public FilterChain Chain { get; set; } = first;

    /// <summary>The noise as the chain found it a moment ago.</summary>
    public MeasuredNoise? Noise { get; private set; }

    /// <summary>Has a throwaway twin filter some noise, so that real frames do not wait for the compiler.</summary>
    public void WarmUp()
    {
        using ChainRunner twin = new(Chain.Build(context), pool);
        long began = Stopwatch.GetTimestamp();
        for (int i = 0; i < WarmUpFrames && (i < FewestFrames || Stopwatch.GetElapsedTime(began) < WarmUpLimit); i++)
        {
            pool.Return(twin.Apply(Noisy(pool.Rent(), new(i), withImpulses: i < FewestFrames)));
        }

        twin.DescribeNoise();
    }

    /// <summary>As <see cref="ChainRunner.Apply(Frame)"/>.</summary>
    public Frame Apply(Frame frame) => _running.Runner.Apply(frame);

    /// <summary>Does what is due between two frames, on the thread that filters.</summary>
    public void Update()
    {
        if (Chain is var wanted && wanted != _running.Chain)
        {
            ChainRunner next = new(wanted.Build(context), pool);
            _running.Runner.Dispose();
            _running = (wanted, next);
        }
        else if (Stopwatch.GetElapsedTime(_noiseMeasuredAt) >= NoiseInterval)
        {
            (Noise, _noiseMeasuredAt) = (_running.Runner.DescribeNoise(), Stopwatch.GetTimestamp());
        }
    }

    public void Dispose() => _running.Runner.Dispose();

    // Dim and noisy, to take the paths that footage takes. Rows are cut from one longer row.
    private static Frame Noisy(Frame frame, Random random, bool withImpulses)
    {
        FrameFormat format = frame.Picture.Format;
        using PictureBuffer noise = new(new(2 * format.Width, 1, Layout.Grey, format.BitDepth));
        for (int x = 0; x < 2 * format.Width; x++)
        {
            noise.Picture.Set(
                0, x, 0, (withImpulses && random.Next(200) == 0
                    ? 255
                    : 90 + random.Next(16) + random.Next(16)) << (format.BitDepth - 8));
        }

        for (int plane = 0; plane < format.PlaneCount; plane++)
        {
            for (int y = 0; y < format.PlaneHeight(plane); y++)
            {
                Span<byte> row = frame.Picture.RowBytes(plane, y);
                noise.Bytes.Slice(random.Next(format.Width) * format.BytesPerSample, row.Length).CopyTo(row);
            }
        }

        return frame;
    }
}
