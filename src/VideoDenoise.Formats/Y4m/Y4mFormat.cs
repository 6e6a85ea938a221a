using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Y4m;

internal static class Y4mFormat
{
    public static FileFormat Entry { get; } = new("Y4M", [".y4m"], request => PipeInput.Open(request, Y4mSource.Open))
    {
        Recognises = start => start.StartsWith("YUV4MPEG2 "u8),
        Create = request => UprightSink.Around(request, upright => new Y4mSink(upright)),
    };
}
