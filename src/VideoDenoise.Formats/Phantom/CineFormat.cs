using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Phantom;

internal static class CineFormat
{
    private const string Name = "a Phantom cine file";

    public static FileFormat Entry { get; } = new(Name, [".cine"], Open)
    {
        // Two letters prove little, so the header's size, which is always 44, counts too.
        Recognises = start => start is [(byte)'C', (byte)'I', 44, 0, ..],
        SavedAs = ".tif",
    };

    private static CineSource Open(SourceRequest request) =>
        InputFile.Open(request.Path, Name, file => new CineSource(request, file));
}
