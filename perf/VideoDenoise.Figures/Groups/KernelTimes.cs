using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using VideoDenoise.Benchmarks;

namespace VideoDenoise.Figures.Groups;

/// <summary>
/// One thread on 1080p 8-bit frames of a made-up scene. "Frame copies" is a kernel's time over that of a plain copy of
/// its frame. The columns after it are times per pixel, over that of 8-bit 1080p on the widest vectors. A 12-bit
/// <c>median</c> misses its bar because it is little more than a copy, of twice the bytes.
/// </summary>
internal sealed class KernelTimes : IFigureGroup
{
    private static readonly (string Chain, Peer Peer, double? Must, double? Aim)[] Bars =
    [
        ("rotf", Workloads.Median5, 1.4, 1),
        ("rlsf", Workloads.Bilateral, 0.3, 0.2),
        ("median", Workloads.Median5, 0.5, null),
        ("median", Workloads.Median3, null, 1),
        ("vmf", Workloads.Median5, 3, 1.5),
        ("mvmf", Workloads.Bilateral, 0.5, 0.15),
        ("rvmf", Workloads.Bilateral, 0.5, 0.15),
        ("mbf", Workloads.Bilateral, 1.5, 0.5),
        ("fms", Workloads.Bilateral, 1.5, 0.5),
    ];

    private static readonly (string Name, Func<Kernel, Kernel> Vary, double Must, double Aim)[] Variants =
    [
        ("256-bit vectors", Workloads.Narrow, 2.2, 1.6),
        ("4K", Workloads.Large, 1.3, 1.1),
        ("256x256", Workloads.Small, 1.3, 1.1),
        ("12-bit", Workloads.Deep, 1.5, 1.2),
    ];

    public string Name => "kernels";

    public string Title => "Kernels on one thread, beside OpenCV";

    public IEnumerable<Figure> Measure(Bench bench)
    {
        Dictionary<Workload, double> ms = Milliseconds(bench);
        bench.Tables.Add(Bars.Select(bar =>
        {
            (double ours, double peer) =
                (ms[Workloads.Kernels.First(kernel => kernel.Chain == bar.Chain)], ms[bar.Peer]);
            return Figure.AtMost($"`{bar.Chain}` over OpenCV's {bar.Peer.Name}", ours / peer, bar.Must, bar.Aim, "x",
                $"{ours:F2} ms over {peer:F2} ms");
        }));

        double CopyTime(FrameFormat format) =>
            ms.Single(time => time.Key is Copy copy && copy.Footage.Format == format).Value;

        string Varied(Kernel kernel, Kernel varied, double must)
        {
            double ratio = ms[varied] / varied.Footage.Pixels / (ms[kernel] / kernel.Footage.Pixels);
            return varied == kernel ? "" : Tables.Cell($"{ratio:F2}x", ratio <= must);
        }

        bench.Tables.Add(
            ["filter", "ms at 1080p", "frame copies",
                .. Variants.Select(variant => $"{variant.Name} (must {variant.Must}x, aim {variant.Aim}x)")],
            Workloads.Kernels.Select(kernel => (string[])
            [
                $"`{kernel.Chain}`{(kernel.Footage.Format.Layout == Layout.Yuv ? " on 4:2:0" : "")}",
                $"{ms[kernel]:F2}",
                $"{ms[kernel] / CopyTime(kernel.Footage.Format):F1}",
                .. Variants.Select(variant => Varied(kernel, variant.Vary(kernel), variant.Must)),
            ]));
        return [];
    }

    private static double Nanoseconds(BenchmarkReport run, Workload workload) =>
        run.ResultStatistics?.Min / workload.Frames
        ?? throw new DenoiseException($"The benchmark of {workload} failed.");

    // A shared machine slows down for seconds at a time, so each workload gets its best of many short passes.
    private static Dictionary<Workload, double> Milliseconds(Bench bench)
    {
        IConfig config = FrameBenchmarks.Config(iterations: 1).AddLogger(NullLogger.Instance)
            .WithArtifactsPath(bench.Scratch("benchmarks"));
        var ms = Enumerable.Range(0, bench.Quick ? 1 : 12)
            .SelectMany(_ => BenchmarkRunner.Run<FrameBenchmarks>(config).Reports)
            .GroupBy(report => (Workload)report.BenchmarkCase.Parameters[nameof(FrameBenchmarks.Workload)])
            .ToDictionary(runs => runs.Key, runs => runs.Min(run => Nanoseconds(run, runs.Key)) / 1e6);
        FrameBenchmarks.Forget();
        return ms;
    }
}
