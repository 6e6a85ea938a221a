using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.NumPy;

internal static class NpyFormat
{
    private const string Name = "a NumPy array";

    public static FileFormat Entry { get; } = new(Name, [".npy"], Open)
    {
        Recognises = start => start.StartsWith(NpyHeader.Signature),
        Create = request => UprightSink.Around(request, upright => new RawSink(upright, it => new NpyEncoder(it))),
        TakesAnySamples = true,
        TakesLayers = true,
    };

    private static NpySource Open(SourceRequest request) =>
        InputFile.Open(request.Path, Name, file => new NpySource(request, file));
}
