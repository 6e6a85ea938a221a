using System.Diagnostics;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Pipeline;
using VideoDenoise.Recipes;

namespace VideoDenoise.Live;

/// <summary>
/// The recipe that a live run follows. Any thread may ask for another, which takes over between two frames.
/// </summary>
internal sealed class LiveFilter(Recipe first, FilterContext context, FramePool pool) : IDisposable
{
    private static readonly TimeSpan NoiseInterval = TimeSpan.FromSeconds(0.5);

    private readonly Lock _lock = new();
    private (Recipe Recipe, ChainRunner Runner) _running = (first, first.Build(context, pool));
    private long _noiseMeasuredAt;

    public Recipe Recipe { get; private set; } = first;

    public FilterChain Chain
    {
        get => Recipe.Filters;
        set => Change(recipe => recipe with { Filters = value });
    }

    /// <summary>The noise as the chain found it a moment ago.</summary>
    public MeasuredNoise? Noise { get; private set; }

    public FrameFormat OutputFormat => _running.Runner.OutputFormat;

    /// <summary>The new recipe must be fitted to the source, and keep the output's format.</summary>
    public void Change(Func<Recipe, Recipe> change)
    {
        lock (_lock)
        {
            Recipe = change(Recipe);
        }
    }

    public void WarmUp() => Recipes.WarmUp.Fully(Recipe, context, pool);

    /// <summary>As <see cref="ChainRunner.Apply(Frame)"/>.</summary>
    public Frame Apply(Frame frame) => _running.Runner.Apply(frame);

    /// <summary>Does what is due between two frames, on the thread that filters.</summary>
    public void Update()
    {
        if (Recipe is var wanted && !ReferenceEquals(wanted, _running.Recipe))
        {
            ChainRunner next = wanted.Build(context, pool);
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
