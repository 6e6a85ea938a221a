using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;

namespace VideoDenoise.Benchmarks;

/// <summary>Takes BenchmarkDotNet's arguments, such as <c>--filter '*rotf*' '*OpenCV*'</c>.</summary>
internal static class Program
{
    private static int Main(string[] args) =>
        BenchmarkRunner.Run<FrameBenchmarks>(FrameBenchmarks.Config(iterations: 15).AddLogger(ConsoleLogger.Default),
            args).Reports.All(report => report.Success) ? 0 : 1;
}
