using VideoDenoise.Formats;
using VideoDenoise.Formats.Video;

namespace VideoDenoise.Live.Sources;

/// <summary>Opens the live source that a name calls for.</summary>
internal static class LiveSources
{
    public static ILiveSource Open(LiveJob job, CancellationToken cancellation)
    {
        if (CameraDevices.IsCamera(job.Source))
        {
            return new FeedSource(job, Feed.Camera, _ => CameraSource.Open(job.Source, job.Mode, job.Warn),
                cancellation);
        }

        Feed? feed = VideoFormats.IsUrl(job.Source) ? StreamKind(job.Source)
            : FileIdentity.Of(job.Source == "-" ? "/dev/stdin" : job.Source) is { IsSpecial: true } ? Feed.Pipe
            : job.Source == "-" && !OperatingSystem.IsLinux() ? Feed.Pipe
            : null;
        if (job.Mode.Size is not null || job.Mode.PixelFormat is not null)
        {
            throw new UsageException(
                $"--size and --pixel-format are for cameras, and '{job.SourceName}' is none. Leave them out.");
        }

        return feed is null ? new ReplaySource(OpenClip(cancellation), job.Mode.Rate)
            : job.Mode.Rate is null ? new FeedSource(job, feed, OpenClip, cancellation)
            : throw new UsageException(
                $"--fps is for cameras and files, and '{job.SourceName}' sets its own pace. Leave it out.");

        IFrameSource OpenClip(CancellationToken opening) =>
            Clips.Open(new(job.Source, job.Warn) { Cancellation = opening });
    }

    // Motion JPEG, which is what cameras serve over HTTP, has no times of its own.
    private static Feed StreamKind(string url) =>
        url.StartsWith("http", StringComparison.OrdinalIgnoreCase)
            ? Feed.Stream with { Times = FeedTimes.Arrival }
            : Feed.Stream;
}
