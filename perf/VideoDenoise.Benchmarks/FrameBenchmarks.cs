using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;

namespace VideoDenoise.Benchmarks;

/// <summary>The time that one thread takes for a few frames.</summary>
public class FrameBenchmarks
{
    // Workloads stay set up from one run to the next, so that many short runs cost little.
    private static readonly Dictionary<Workload, Action> Started = [];

    private Action _nextFrame = null!;
    private int _frames;

    public static IEnumerable<Workload> All => Workloads.All;

    [ParamsSource(nameof(All))]
    public Workload Workload { get; set; } = null!;

    /// <summary>
    /// A call takes milliseconds and kernels are compiled once, so it needs neither a pilot run nor a process of its
    /// own.
    /// </summary>
    public static ManualConfig Config(int iterations) => ManualConfig.CreateEmpty()
        .AddJob(
            Job.Default.WithStrategy(RunStrategy.Monitoring).WithWarmupCount(0).WithIterationCount(iterations)
                .WithGcForce(false).WithToolchain(InProcessNoEmitToolchain.Instance))
        .AddColumnProvider(DefaultColumnProviders.Instance)
        .AddColumn(StatisticColumn.Min, StatisticColumn.Median)
        .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(60))
        .WithOptions(ConfigOptions.DisableLogFile);

    /// <summary>Frees what the workloads hold.</summary>
    public static void Forget()
    {
        Started.Clear();
        Footage.Forget();
        GC.Collect();
    }

    [GlobalSetup]
    public void Setup()
    {
        _frames = Workload.Frames;
        if (!Started.TryGetValue(Workload, out _nextFrame!))
        {
            Started[Workload] = _nextFrame = Workload.Start();
            Frames();
        }
    }

    [Benchmark]
    public void Frames()
    {
        for (int i = 0; i < _frames; i++)
        {
            _nextFrame();
        }
    }
}
