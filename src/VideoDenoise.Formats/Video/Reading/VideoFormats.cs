using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>Opens what is left to ffmpeg: video files and streams.</summary>
internal static class VideoFormats
{
    /// <summary>Whether a name is a stream's address. A file of that name comes first.</summary>
    public static bool IsUrl(string name) => StreamAddress.SchemeOf(name) is not null && !Path.Exists(name);

    public static IFrameSource Open(SourceRequest request)
    {
        if (IsUrl(request.Path))
        {
            return Decode(request, isLive: true);
        }

        if (request.Path.Contains("://", StringComparison.Ordinal) && !Path.Exists(request.Path))
        {
            throw new DenoiseException($"'{Passwords.Hide(request.Path)}' is no file, nor a stream that can be read. "
                + $"An address starts with one of {string.Join(", ", StreamAddress.Schemes)}.");
        }

        if (FileIdentity.Of(request.Path) is { IsSpecial: true })
        {
            return Decode(request, isLive: true);
        }

        try
        {
            using var handle = File.OpenHandle(request.Path, share: FileShare.ReadWrite);
            return RandomAccess.GetLength(handle) > 0
                ? Decode(request, isLive: false)
                : throw new DenoiseException(
                    $"'{request.Path}' is empty. Check that it was recorded or copied in full.");
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw FileErrors.Reading(request.Path, error);
        }
    }

    private static VideoSource Decode(SourceRequest request, bool isLive) => new(request, new(request.Path, isLive));
}
