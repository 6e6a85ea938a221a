namespace VideoDenoise.Formats.Cameras;

internal static class CameraFormats
{
    public static IFrameSource? TryOpen(SourceRequest request) => null;
}
