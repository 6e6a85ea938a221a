namespace VideoDenoise.Formats.Images;

internal static class ImageFormats
{
    public static IFrameSource? TryOpen(SourceRequest request) => null;

    public static IFrameSink? TryCreate(SinkRequest request) => null;
}
