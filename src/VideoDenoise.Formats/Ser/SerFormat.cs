using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Ser;

internal static class SerFormat
{
    private const string Name = "a SER video";

    public static FileFormat Entry { get; } = new(Name, [".ser"], Open)
    {
        Recognises = start => start.StartsWith(SerHeader.Signature),
        Create = request => UprightSink.Around(request, upright => new RawSink(upright, it => new SerEncoder(it))),
    };

    private static SerSource Open(SourceRequest request) =>
        InputFile.Open(request.Path, Name, file => new SerSource(request, file));
}
