using System.Diagnostics;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Removal;
using VideoDenoise.Pipeline;
using VideoDenoise.Recipes;

namespace VideoDenoise.Live;

/// <summary>
/// The recipe that a live run follows. Any thread may ask for another, which takes over between two frames.
/// </summary>
internal sealed class LiveFilter : IDisposable
{
    private static readonly TimeSpan NoiseInterval = TimeSpan.FromSeconds(0.5);

    private readonly Lock _lock = new();
    private readonly FilterContext _context;
    private readonly FramePool _pool;
    private readonly RemovalMeter _removal;
    private (Recipe Recipe, ChainRunner Runner) _running;
    private long _noiseMeasuredAt;

    public LiveFilter(Recipe first, FilterContext context, FramePool pool)
    {
        (Recipe, _context, _pool) = (first, context with { IsLive = true }, pool);
        _removal = new(context.Format);
        _running = (first, Build(first));
    }

    public Recipe Recipe { get; private set; }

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

    /// <summary>The noise as it is now. Like <see cref="DescribeRemoval"/>, it is for when the run is over.</summary>
    public MeasuredNoise? DescribeNoise() => _running.Runner.DescribeNoise();

    /// <summary>What all its recipes removed.</summary>
    public Removed? DescribeRemoval() => _removal.Describe();

    public void WarmUp() => Recipes.WarmUp.Fully(Recipe, _context, _pool);

    /// <summary>As <see cref="ChainRunner.Apply(Frame)"/>.</summary>
    public Frame Apply(Frame frame) => _running.Runner.Apply(frame);

    /// <summary>Does what is due between two frames, on the thread that filters.</summary>
    public void Update()
    {
        if (Recipe is var wanted && !ReferenceEquals(wanted, _running.Recipe))
        {
            ChainRunner next = Build(wanted);
            _running.Runner.Dispose();
            _running = (wanted, next);
        }
        else if (Stopwatch.GetElapsedTime(_noiseMeasuredAt) >= NoiseInterval)
        {
            Noise = DescribeNoise();
            _noiseMeasuredAt = Stopwatch.GetTimestamp();
        }
    }

    public void Dispose() => _running.Runner.Dispose();

    private ChainRunner Build(Recipe recipe) => recipe.Build(
        _context, _pool, recipe.Filters.IsEmpty ? null : (before, after) => _removal.Add(before, after.Picture));
}
