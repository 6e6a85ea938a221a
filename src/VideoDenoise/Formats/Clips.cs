using VideoDenoise.Formats.Cameras;
using VideoDenoise.Formats.Images;
using VideoDenoise.Formats.Video;
using VideoDenoise.Formats.Y4m;

namespace VideoDenoise.Formats;

/// <summary>Opens the source or sink that a name calls for.</summary>
internal static class Clips
{
    public static IFrameSource Open(SourceRequest request) => IsY4m(request.Path)
        ? Y4mSource.Open(request)
        : CameraFormats.TryOpen(request) ?? ImageFormats.TryOpen(request) ?? VideoFormats.Open(request);

    public static IFrameSink Create(SinkRequest request) => IsY4m(request.Path)
        ? new Y4mSink(request)
        : ImageFormats.TryCreate(request) ?? VideoFormats.Create(request);

    private static bool IsY4m(string path) => path == "-" || Path.GetExtension(path).Equals(".y4m", StringComparison.OrdinalIgnoreCase);
}
