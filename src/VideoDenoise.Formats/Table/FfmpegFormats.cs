using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Video;
using VideoDenoise.Formats.Video.Reading;
using VideoDenoise.Formats.Video.Writing;

namespace VideoDenoise.Formats.Table;

/// <summary>The entries for what FFmpeg reads and writes.</summary>
internal static class FfmpegFormats
{
    private static readonly string[] Containers = [".mkv", ".mp4", ".m4v", ".mov", ".avi"];

    public static FileFormat Video { get; } = new("a video", Containers, VideoFormats.Open)
    {
        Create = Create,
        TakesCodec = true,
    };

    /// <summary>Whatever no entry claims.</summary>
    public static FileFormat Other { get; } = new("a video", [], VideoFormats.Open);

    private static IFrameSink Create(SinkRequest request)
    {
        Container container = Container.Of(request.Path)!;
        return VideoSink.FlagsRotation(request)
            ? new VideoSink(request, container)
            : UprightSink.Around(request, upright => new VideoSink(upright, container));
    }
}
