using System.Diagnostics;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Live;

/// <summary>
/// The chain that a live run filters with. Any thread may ask for another, which takes over between two frames.
/// </summary>
internal sealed class LiveFilter(FilterChain first, FilterContext context, FramePool pool) : IDisposable
{
    private static readonly TimeSpan NoiseInterval = TimeSpan.FromSeconds(0.5);

    private (FilterChain Chain, ChainRunner Runner) _running = (first, new(first.Build(context), pool));
    private long _noiseMeasuredAt;

    public FilterChain Chain { get; set; } = first;

    /// <summary>The noise as the chain found it a moment ago.</summary>
    public MeasuredNoise? Noise { get; private set; }

    public FrameFormat OutputFormat => _running.Runner.OutputFormat;

    public void WarmUp() => Pipeline.WarmUp.Fully(Chain, context, pool);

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
            Noise = _running.Runner.DescribeNoise();
            _noiseMeasuredAt = Stopwatch.GetTimestamp();
        }
    }

    public void Dispose() => _running.Runner.Dispose();
}
