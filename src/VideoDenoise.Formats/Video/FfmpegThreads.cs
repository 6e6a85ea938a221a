using System.Diagnostics;
using System.Numerics;
using VideoDenoise.Filters.Stripes;

namespace VideoDenoise.Formats.Video;

/// <summary>ffmpeg counts the processors that it may run on, but knows nothing of quotas or of Slurm.</summary>
internal static class FfmpegThreads
{
    /// <summary>For a decoder or an encoder. None where its own count is right.</summary>
    public static string[] Arguments { get; } = Allocation.Current.Processors is var allowed && allowed < Visible()
        ? ["-threads", $"{allowed}", "-filter_threads", $"{allowed}"]
        : [];

    private static int Visible()
    {
        using var self = Process.GetCurrentProcess();
        return OperatingSystem.IsLinux() ? BitOperations.PopCount((nuint)self.ProcessorAffinity) : 0;
    }
}
