namespace VideoDenoise.Formats.Video;

internal static class VideoFormats
{
    public static IFrameSource Open(SourceRequest request) => throw new NotImplementedException();

    public static IFrameSink Create(SinkRequest request) => throw new NotImplementedException();
}
