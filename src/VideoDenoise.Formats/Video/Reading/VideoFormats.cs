using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Text;
using VideoDenoise.Formats.Y4m;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>Opens what is left to ffmpeg: video files and streams.</summary>
internal static class VideoFormats
{
    private static readonly string[] Schemes =
        ["http", "https", "rtsp", "rtsps", "rtmp", "rtmps", "srt", "udp", "tcp", "rtp"];

    /// <summary>Whether a name is a stream's address. A file of that name comes first.</summary>
    public static bool IsUrl(string name) =>
        name.Split("://", 2) is [var scheme, _] && Schemes.Contains(scheme.ToLowerInvariant()) && !Path.Exists(name);

    public static IFrameSource Open(SourceRequest request)
    {
        if (IsUrl(request.Path))
        {
            return new VideoSource(request, isLive: true);
        }

        if (request.Path.Contains("://", StringComparison.Ordinal) && !Path.Exists(request.Path))
        {
            throw new DenoiseException($"'{Passwords.Hide(request.Path)}' is no file, "
                + $"nor a stream that can be read. An address starts with one of {string.Join(", ", Schemes)}.");
        }

        // A pipe without an extension, such as /dev/stdin or a shell's <(...), is taken as '-' is.
        if (FileIdentity.Of(request.Path) is { IsSpecial: true })
        {
            return Path.HasExtension(request.Path) ? new VideoSource(request, isLive: true) : Y4mSource.Open(request);
        }

        try
        {
            using var handle = File.OpenHandle(request.Path, share: FileShare.ReadWrite);
            return RandomAccess.GetLength(handle) > 0 ? new VideoSource(request, isLive: false)
                : throw new DenoiseException(
                    $"'{request.Path}' is empty. Check that it was recorded or copied in full.");
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw FileErrors.Reading(request.Path, error);
        }
    }
}
