using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Formats.Y4m;

internal static class Y4mFormat
{
    public static FileFormat Entry { get; } = new("Y4M", [".y4m"], Y4mSource.Open)
    {
        Recognises = start => start.StartsWith("YUV4MPEG2 "u8),
        Create = request => UprightSink.Around(request, upright => new Y4mSink(upright)),
    };
}
