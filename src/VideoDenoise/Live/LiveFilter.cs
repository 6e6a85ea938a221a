using System.Diagnostics;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Removal;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Live;

/// <summary>
/// The plan that a live run follows. Any thread may ask for another, which takes over between two frames.
/// </summary>
internal sealed class LiveFilter : IDisposable
{
    private static readonly TimeSpan NoiseInterval = TimeSpan.FromSeconds(0.5);

    private readonly Lock _lock = new();
    private readonly FilterContext _context;
    private readonly FramePool _pool;
    private readonly RemovalMeter _removal;
    private (Plan Plan, ChainRunner Runner) _running;
    private MeasuredNoise? _noise;
    private long _noiseMeasuredAt;

    public LiveFilter(Plan first, FilterContext context, FramePool pool)
    {
        (Plan, _context, _pool) = (first, context with { IsLive = true }, pool);
        _removal = new(context.Format);
        _running = (first, Build(first));
    }

    public Plan Plan { get; private set; }

    /// <summary>The plan that filtered the last frame, and the noise as it found it a moment ago.</summary>
    public Cleaning Cleaning => new(_running.Plan, _noise);

    public FrameFormat OutputFormat => _running.Runner.OutputFormat;

    /// <exception cref="UsageException">The chain does not take these frames, and the old one goes on.</exception>
    public void Use(FilterChain chain)
    {
        using StripeWorkers workers = new(1);
        (Plan with { Filters = chain }).Build(_context with { Workers = workers }, _pool).Dispose();
        Change(plan => plan with { Filters = chain });
    }

    /// <summary>The new plan must be for the same source, and keep the output's format.</summary>
    public void Change(Func<Plan, Plan> change)
    {
        lock (_lock)
        {
            Plan = change(Plan);
        }
    }

    /// <summary>The noise as it is now. Like <see cref="DescribeRemoval"/>, it is for when the run is over.</summary>
    public MeasuredNoise? DescribeNoise() => _running.Runner.DescribeNoise();

    /// <summary>What all its plans removed.</summary>
    public Removed? DescribeRemoval() => _removal.Describe();

    public void WarmUp() => Planning.WarmUp.Fully(Plan, _context, _pool);

    /// <summary>As <see cref="ChainRunner.Apply(Frame)"/>.</summary>
    public Frame Apply(Frame frame) => _running.Runner.Apply(frame);

    /// <summary>Takes up a new plan. Like the next, it is for the thread that filters, between two frames.</summary>
    public void FollowPlan()
    {
        if (Plan is var wanted && !ReferenceEquals(wanted, _running.Plan))
        {
            ChainRunner next = Build(wanted);
            _running.Runner.Dispose();
            (_running, _noise, _noiseMeasuredAt) = ((wanted, next), null, 0);
        }
    }

    public void MeasureNoiseWhenDue()
    {
        if (Stopwatch.GetElapsedTime(_noiseMeasuredAt) >= NoiseInterval)
        {
            (_noise, _noiseMeasuredAt) = (DescribeNoise(), Stopwatch.GetTimestamp());
        }
    }

    public void Dispose() => _running.Runner.Dispose();

    private ChainRunner Build(Plan plan) => plan.Build(
        _context, _pool, plan.Filters.IsEmpty ? null : (before, after) => _removal.Add(before, after.Picture));
}
