using VideoDenoise.Formats.Cameras;
using VideoDenoise.Formats.Images;
using VideoDenoise.Formats.Video;

namespace VideoDenoise.Formats;

/// <summary>Opens the source or sink that a name calls for.</summary>
internal static class Clips
{
    public static IFrameSource Open(SourceRequest request) =>
        CameraFormats.TryOpen(request) ?? ImageFormats.TryOpen(request) ?? VideoFormats.Open(request);

    public static IFrameSink Create(SinkRequest request) =>
        ImageFormats.TryCreate(request) ?? VideoFormats.Create(request);
}
