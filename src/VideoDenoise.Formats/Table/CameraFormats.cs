using VideoDenoise.Formats.Phantom;
using VideoDenoise.Formats.Photron;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Table;

/// <summary>Opens the files of high-speed cameras.</summary>
internal static class CameraFormats
{
    /// <summary>Null where the name is not a camera file's.</summary>
    public static IFrameSource? TryOpen(SourceRequest request) =>
        Path.GetExtension(request.Path).ToLowerInvariant() switch
        {
            ".cine" => InputFile.Open(request.Path, "a Phantom cine file", file => new CineSource(request, file)),
            ".cih" or ".cihx" or ".mraw" => MrawSource.Open(request),
            _ => null,
        };
}
