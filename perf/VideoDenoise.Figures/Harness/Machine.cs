using System.Runtime.InteropServices;
using OpenCvSharp;
using VideoDenoise.Filters.Simd;

namespace VideoDenoise.Figures.Harness;

/// <summary>What the figures were measured on.</summary>
internal static class Machine
{
    public static string Description => field ??= string.Join("; ",
        $"{Processor()}, {Environment.ProcessorCount} cores, {VectorBits.Best}-bit vectors",
        RuntimeInformation.OSDescription,
        RuntimeInformation.FrameworkDescription,
        $"FFmpeg {Job.Ffmpeg("-version").Run().Split(' ')[2]}",
        $"OpenCV {Cv2.GetVersionString()}");

    private static string Processor()
    {
        string[] lines = File.Exists("/proc/cpuinfo") ? File.ReadAllLines("/proc/cpuinfo") : [];
        string? Field(string name) =>
            lines.FirstOrDefault(line => line.StartsWith(name, StringComparison.Ordinal))?.Split(':', 2)[1].Trim();
        return Field("model name") is { } model
            ? $"{model} (family {Field("cpu family")})"
            : $"{RuntimeInformation.ProcessArchitecture}";
    }
}
