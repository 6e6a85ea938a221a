using System.Text;
using System.Text.RegularExpressions;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video;

/// <summary>All that differs between the releases of FFmpeg that we run.</summary>
/// <param name="Library">The version of its libavformat, which builds between releases have too.</param>
internal sealed partial record FfmpegVersion(Version Library)
{
    public const string Remedy = "VideoDenoise works with FFmpeg 4.4 to 9: install a full build of one of them";

    private static readonly Version Release44 = new(58, 76);
    private static readonly Version Release50 = new(59, 16);
    private static readonly Version Release51 = new(59, 27);
    private static readonly Version Release60 = new(60, 3);
    private static readonly FfmpegVersion Newest = new(new Version(int.MaxValue, 0));

    private static volatile FfmpegVersion? _seen;

    /// <summary>The one on the PATH. Unless a decoder has told already, this starts ffmpeg to ask.</summary>
    /// <exception cref="DenoiseException">It is too old.</exception>
    public static FfmpegVersion Installed => (_seen ??= Ask()) is var version && version.Library >= Release44
        ? version
        : throw new DenoiseException($"The ffmpeg on the PATH is older than 4.4. {Remedy}.");

    /// <summary>A guess that costs no time. An ffmpeg that it does not fit refuses before it opens anything.</summary>
    public static FfmpegVersion Likely => _seen ?? Newest;

    /// <summary>The options by which no frame is dropped or repeated to fit a rate.</summary>
    public string[] KeepEveryFrame => [Library >= Release51 ? "-fps_mode" : "-vsync", "passthrough"];

    /// <summary>Before 5.0, <c>-timeout</c> makes ffmpeg an RTSP server.</summary>
    public string RtspTimeoutOption => Library >= Release50 ? "-timeout" : "-stimeout";

    /// <summary>Whether an MP4's edit list can count in steps finer than a millisecond.</summary>
    public bool HasMovieTimescale => Library >= Release50;

    /// <summary>Before 5.0, encoding an MP4 with a timecode stretches its last frame: to 25 s at 25 fps.</summary>
    public bool CanEncodeWithTimecode => Library >= Release50;

    /// <summary>Whether bitstream filters can drop chosen packets, and change how long one lasts.</summary>
    public bool CanEditPackets => Library >= Release51;

    /// <summary>Learns the version from a line of ffmpeg's greeting, if it is the one that tells.</summary>
    public static void Notice(string line) => _seen = Parse(line) ?? _seen;

    /// <summary>The options that flag a copied video as turned: for its input, and for the output.</summary>
    public (string[] Input, string[] Output) Rotation(int degrees) =>
        degrees == 0 ? ([], [])
        : Library >= Release60 ? (["-display_rotation", $"{degrees}"], [])
        : ([], ["-metadata:s:v:0", $"rotate={degrees}"]);

    private static FfmpegVersion Ask()
    {
        using ChildProcess ffmpeg = new("ffmpeg", ["-version"]);
        return Parse(Encoding.UTF8.GetString(ffmpeg.ReadToEnd(default))) ?? Newest;
    }

    private static FfmpegVersion? Parse(string text)
    {
        GroupCollection found = LibraryLine().Match(text).Groups;
        return (Numbers.Whole(found[1].Value), Numbers.Whole(found[2].Value)) is ({ } major, { } minor)
            ? new(new Version((int)major, (int)minor))
            : null;
    }

    [GeneratedRegex(@"^ *libavformat +(\d{1,4})\. *(\d{1,4})\.", RegexOptions.Multiline)]
    private static partial Regex LibraryLine();
}
