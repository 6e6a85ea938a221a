using VideoDenoise.Formats;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Table;
using VideoDenoise.Formats.Video.Reading;
using VideoDenoise.Live.Cameras;
using VideoDenoise.Live.GenICam;

namespace VideoDenoise.Live.Sources;

/// <summary>Opens the live source that a name calls for.</summary>
internal static class LiveSources
{
    /// <summary>A line for each camera. <paramref name="tell"/> hears why a kind cannot be sought.</summary>
    public static IEnumerable<string> ListCameras(Action<string> tell)
    {
        if (AravisLibrary.Fault is { } fault)
        {
            tell(fault);
            return CameraDevices.List();
        }

        return CameraDevices.List().Concat(Discovery.List());
    }

    public static ILiveSource Open(LiveRequest request, CancellationToken cancellation)
    {
        if (GenICamLink.Names(request.Source))
        {
            GenICamLink link = new(request.Source, request.Mode, request.Settings, request.Warn, request.Tell);
            return new FeedSource(request, Feed.Camera, link.Open, cancellation) { Adjustable = link };
        }

        if (request.Settings.Count > 0)
        {
            throw new UsageException(
                $"--set is for {Discovery.Prefix} cameras, and '{request.SourceName}' is none. Leave it out.");
        }

        if (CameraDevices.IsCamera(request.Source))
        {
            CameraLink link = new(request.Source, request.Mode, request.Warn);
            return new FeedSource(request, Feed.Camera, _ => link.Open(), cancellation) { Adjustable = link };
        }

        Feed? feed = VideoFormats.IsUrl(request.Source) ? StreamKind(request.Source)
            : FileIdentity.Of(request.Source == "-" ? "/dev/stdin" : request.Source) is { IsSpecial: true } ? Feed.Pipe
            : request.Source == "-" && !OperatingSystem.IsLinux() ? Feed.Pipe
            : null;
        if (request.Mode.Size is not null || request.Mode.PixelFormat is not null)
        {
            throw new UsageException(
                $"--size and --pixel-format are for cameras, and '{request.SourceName}' is none. Leave them out.");
        }

        return feed is null ? new ReplaySource(OpenClip(cancellation), request.Mode.Rate)
            : request.Mode.Rate is null ? new FeedSource(request, feed, OpenClip, cancellation)
            : throw new UsageException(
                $"--fps is for cameras and files, and '{request.SourceName}' sets its own pace. Leave it out.");

        IFrameSource OpenClip(CancellationToken opening) =>
            Clips.Open(new(request.Source, request.Warn) { Cancellation = opening });
    }

    // Motion JPEG, which is what cameras serve over HTTP, has no times of its own.
    private static Feed StreamKind(string url) =>
        url.StartsWith("http", StringComparison.OrdinalIgnoreCase)
            ? Feed.Stream with { Times = FeedTimes.Arrival }
            : Feed.Stream;
}
