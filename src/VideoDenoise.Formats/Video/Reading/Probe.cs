using System.Text;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>What ffprobe says of a video file.</summary>
internal sealed class Probe
{
    // What ffmpeg would read that is no footage: text drawn as a picture, and lists that lead to other files.
    private static readonly string[] NoFootage =
        ["tty", "bin", "xbin", "adf", "idf", "concat", "hls", "dash", "imf", "sdp"];

    // These describe the old file's encoding, and would be wrong in a new one.
    private static readonly string[] StaleTags = ["major_brand", "minor_version", "compatible_brands", "encoder",
        "software", "vendor_id", "duration", "rotate", "alpha_mode", "bps", "number_of_", "_statistics_"];

    private readonly string _path;
    private readonly ProbeFields _all, _file, _video;

    private Probe(string path, ProbeFields all)
    {
        (_path, _all, _file) = (path, all, all.Under("format"));
        if (NoFootage.Contains(_file["format_name"]))
        {
            throw new DenoiseException(
                $"'{path}' is no video, but text or a list of other files. Name the video itself.");
        }

        _video = Streams.FirstOrDefault(stream => KindOf(stream) == "video")
            ?? throw new DenoiseException($"'{path}' holds no video. Name a video, a camera file or images.");
        if (Numbers.Whole(_video["width"]) is > 0 and long width)
        {
            Limits.CheckSize(path, width, Numbers.Whole(_video["height"]) ?? 0);
        }
    }

    public Rational Tick => Numbers.Ratio(_video["time_base"]) ?? FrameClock.Nanosecond;

    /// <summary>
    /// The base rate is exact and ignores gaps, but is a multiple of the real one where the times jitter or count
    /// fields.
    /// </summary>
    public Rational? Rate => (Numbers.Ratio(_video["r_frame_rate"]), Numbers.Ratio(_video["avg_frame_rate"])) switch
    {
        ({ } basic, { } mean) => basic.Value / mean.Value is > 0.98 and < 1.9 ? basic : mean,
        var (basic, mean) => basic ?? mean,
    };

    /// <summary>When playback starts, in the file's own seconds.</summary>
    public double Origin => Math.Min(Math.Max(Numbers.Real(_file["start_time"]) ?? 0, 0), VideoStart);

    /// <summary>The video's, in seconds.</summary>
    public double? Duration => Numbers.Whole(_video["duration_ts"]) * Tick.Value
        ?? (Tag(_video, "duration")?.Split(':') is [var hours, var minutes, var seconds]
            ? 3600 * Numbers.Real(hours) + 60 * Numbers.Real(minutes) + Numbers.Real(seconds) - VideoStart
            : Numbers.Real(_file["duration"]));

    /// <summary>The count in the header, where there is one.</summary>
    public long? ListedFrames => Numbers.Whole(_video["nb_frames"]);

    /// <summary>How long after the file's start the video's first frame comes, in seconds.</summary>
    public double VideoDelay => VideoStart - (Numbers.Real(_file["start_time"]) ?? 0);

    /// <summary>
    /// FFmpeg's own VP8 and VP9 decoders drop alpha. This names the one that keeps it, where there is some.
    /// </summary>
    public string? AlphaDecoder =>
        Tag(_video, "alpha_mode") != "1"
            ? null
            : _video["codec_name"] switch { "vp8" => "libvpx", "vp9" => "libvpx-vp9", _ => null };

    public bool IsAvi => _file["format_name"] == "avi";

    public Notes Notes => Notes.Parse(Tag(_file, IsAvi ? Container.Avi.NotesTag : Container.Matroska.NotesTag));

    public string? ChromaLocation => _video["chroma_location"] is "unspecified" ? null : _video["chroma_location"];

    public FieldOrder Fields =>
        _video["field_order"] switch
        {
            "tt" or "tb" => FieldOrder.TopFirst,
            "bb" or "bt" => FieldOrder.BottomFirst,
            _ => FieldOrder.Progressive
        };

    /// <summary>What the container holds that does not pass through, such as HDR mastering levels.</summary>
    public IEnumerable<string> SideData => SideDataList.Select(data => data["side_data_type"] ?? "")
        .Where(
            type =>
                type is "Mastering display metadata" or "Content light level metadata" or "Spherical Mapping"
                    or "Stereo 3D" or "DOVI configuration record");

    private IEnumerable<ProbeFields> Streams => _all.List("streams");

    private IEnumerable<ProbeFields> SideDataList => _video.List("side_data_list");

    private double VideoStart => Numbers.Whole(_video["start_pts"]) * Tick.Value ?? 0;

    public static Probe Run(string path, CancellationToken cancellation) =>
        new(
            path, ProbeFields.Parse(
                Ask(path, ["-show_streams", "-show_format", "-show_entries", "chapter=id", "-of", "json"],
                    cancellation).Answer));

    /// <summary>
    /// Counts the frames by reading the whole file, without decoding it. An edit list's discarded frames do not count.
    /// </summary>
    public static (long Count, string? Error) CountFrames(string path, CancellationToken cancellation)
    {
        (byte[] lines, string? error) =
            Ask(path, ["-select_streams", "V:0", "-show_entries", "packet=flags", "-of", "csv=p=0"], cancellation);
        return (Encoding.ASCII.GetString(lines).Split('\n').Count(flags => flags is ['K' or '_', '_', ..]), error);
    }

    public ClipDetails Describe(double origin, bool isCutAtStart)
    {
        bool hasChapters = _all.List("chapters").Any();

        // MP4 keeps its chapters and its time code as streams too. The muxer makes those anew.
        Companion[] others = [.. Streams
            .Where(stream => stream["index"] != _video["index"] && stream["codec_tag_string"] != "tmcd"
                && !(hasChapters && KindOf(stream) == "data" && stream["codec_tag_string"] == "text"))
            .Select(
                stream => new Companion((int)(Numbers.Whole(stream["index"]) ?? 0), KindOf(stream), CodecOf(stream)))];
        return new()
        {
            Kind = $"{_file["format_long_name"] ?? _file["format_name"]}, {_video["codec_name"]}",
            Duration = Duration,
            Orientation = Orientation(),
            Tags = Tags(_file, isCutAtStart),
            StreamTags = Tags(_video, isCutAtStart),
            Companions = others.Length > 0 || hasChapters
                ? new(_path, origin, others, hasChapters, isCutAtStart)
                : null,
        };
    }

    private static (byte[] Answer, string? Error) Ask(string path, string[] question, CancellationToken cancellation)
    {
        using ChildProcess ffprobe =
            new("ffprobe", ["-protocol_whitelist", "file", .. question, ChildProcess.FileArgument(path)]);
        byte[] answer = ffprobe.ReadToEnd(cancellation);
        return ffprobe.Wait(cancellation) ? (answer, ffprobe.Log.FirstError)
            : throw new DenoiseException($"'{path}' cannot be read as video: "
                + $"{ffprobe.Failure}.{(ffprobe.WasKilled ? "" : " Check that it is a video, and was copied in full.")}");
    }

    private static string KindOf(ProbeFields stream) =>
        stream.Under("disposition")["attached_pic"] == "1" ? "cover" : stream["codec_type"] ?? "data";

    private static string CodecOf(ProbeFields stream) =>
        stream["codec_name"] ?? Tag(stream, "filename") ?? stream["codec_tag_string"] ?? "unknown";

    private static string? Tag(ProbeFields owner, string key) =>
        owner.Under("tags").Pairs.FirstOrDefault(tag => Is(tag.Key, key)).Value;

    private static bool Is(string key, string name) => key.Equals(name, StringComparison.OrdinalIgnoreCase);

    private Dictionary<string, string> Tags(ProbeFields owner, bool isCutAtStart) => owner.Under("tags").Pairs
        .Where(tag => !StaleTags.Any(stale => tag.Key.StartsWith(stale, StringComparison.OrdinalIgnoreCase)))
        .Where(
            tag =>
                !Is(tag.Key, IsAvi ? Container.Avi.NotesTag : Container.Matroska.NotesTag)
                    && !(isCutAtStart && Is(tag.Key, "timecode")))
        .ToDictionary();

    // The matrix is printed as three rows, each after its offset. Its top left 2x2 turns and mirrors.
    private Orientation Orientation()
    {
        double?[]? cells =
            SideDataList.Select(data => data["displaymatrix"]).FirstOrDefault(matrix => matrix is not null)?
            .Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(Numbers.Real).ToArray();
        return cells is [_, { } a, { } b, _, _, { } c, { } d, ..]
            ? new((int)Math.Round(double.RadiansToDegrees(Math.Atan2(-b, a))), Flipped: a * d < b * c)
            : default;
    }
}
