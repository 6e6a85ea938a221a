using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

namespace VideoDenoise.Benchmarks;

/// <summary>The time that one thread takes for one frame.</summary>
public class FrameBenchmarks
{
    private Action _nextFrame = null!;
    private List<IDisposable> _held = [];

    public static IEnumerable<Workload> All => Workloads.All;

    [ParamsSource(nameof(All))]
    public Workload Workload { get; set; } = null!;

    /// <summary>Frames take milliseconds and kernels are compiled once, so a second in this process is enough for each.</summary>
    public static ManualConfig Config(int iterations) => ManualConfig.CreateEmpty()
        .AddJob(Job.Default.WithWarmupCount(0).WithIterationCount(iterations).WithIterationTime(TimeInterval.FromMilliseconds(30))
            .WithMinInvokeCount(1).WithUnrollFactor(1).WithEvaluateOverhead(false).WithGcForce(false).WithToolchain(InProcessNoEmitToolchain.Instance))
        .AddColumnProvider(DefaultColumnProviders.Instance)
        .AddColumn(StatisticColumn.Min, StatisticColumn.Median)
        .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(60))
        .WithOptions(ConfigOptions.DisableLogFile);

    [GlobalSetup]
    public void Setup() => _nextFrame = Workload.Start(_held = []);

    [Benchmark]
    public void Frame() => _nextFrame();

    [GlobalCleanup]
    public void Cleanup() => _held.ForEach(held => held.Dispose());
}
