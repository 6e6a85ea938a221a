using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Images;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Video;
using VideoDenoise.Formats.Video.Reading;
using VideoDenoise.Formats.Video.Writing;
using VideoDenoise.Formats.Y4m;

namespace VideoDenoise.Formats.Table;

/// <summary>Opens the source or sink that a name calls for.</summary>
internal static class Clips
{
    public static IFrameSource Open(SourceRequest request) =>
        request.Path.Length == 0 ? throw new UsageException("The input's name is empty. Name a file.")
        : VideoFormats.IsUrl(request.Path) ? VideoFormats.Open(request)
        : IsY4m(request.Path) ? Y4mSource.Open(request)
        : CameraFormats.TryOpen(request) ?? ImageFormats.TryOpen(request) ?? VideoFormats.Open(request);

    public static IFrameSink Create(SinkRequest request)
    {
        if (Container.Of(request.Path) is { } container)
        {
            bool flagsRotation = container.IsQuickTime && !request.Clip.Details.Orientation.Flipped
                && !VideoSink.IsStreamed(request);
            return flagsRotation
                ? new VideoSink(request, container)
                : UprightSink.Around(request, upright => new VideoSink(upright, container));
        }

        if (request.Codec is not null || request.Crf is not null)
        {
            throw new UsageException(
                $"--codec and --crf are for .mkv, .mp4, .mov and .avi, and '{request.Path}' is none of them. "
                    + "Leave them out.");
        }

        // A pipe or a device without an extension, such as /dev/stdout, is taken as '-' is.
        bool isY4m = IsY4m(request.Path)
            || (!Path.HasExtension(request.Path) && FileIdentity.Of(request.Path) is { IsSpecial: true });
        return UprightSink.Around(request, upright => isY4m ? new Y4mSink(upright) : ImageFormats.TryCreate(upright)
            ?? throw new UsageException(
                $"The name '{request.Path}' does not say which format to write. End it in .mkv, .mp4, .mov, .avi, "
                    + ".y4m, .tif or .png."));
    }

    private static bool IsY4m(string path) =>
        path == "-" || Path.GetExtension(path).Equals(".y4m", StringComparison.OrdinalIgnoreCase);
}
