using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>What ffprobe says of a video file.</summary>
internal sealed class Probe
{
    public const string Advice = "Check that it is a video, and was copied in full.";

    // What ffmpeg would read that is no footage: text drawn as a picture, and lists that lead to other files.
    private static readonly string[] NoFootage =
        ["tty", "bin", "xbin", "adf", "idf", "concat", "hls", "dash", "imf", "sdp"];

    // These describe the old file's encoding, and would be wrong in a new one.
    private static readonly string[] StaleTags =
    [
        "major_brand", "minor_version", "compatible_brands", "encoder", "software", "vendor_id", "duration", "rotate",
        "alpha_mode", "bps", "number_of_", "_statistics_",
    ];

    private static readonly string[] UnkeptSideData =
    [
        "Mastering display metadata", "Content light level metadata", "HDR Dynamic Metadata SMPTE2094-40 (HDR10+)",
        "DOVI configuration record", "Spherical Mapping", "Stereo 3D",
    ];

    private static readonly string[] CodingFields =
        ["codec_name", "pix_fmt", "width", "height", "time_base", "extradata_hash"];

    private readonly string _path;
    private readonly ProbeFields _all, _file, _video;

    private Probe(string path, ProbeFields all)
    {
        _path = path;
        _all = all;
        _file = all.Under("format");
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
    /// fields. In MPEG's streams it is a guess from the times, which a joint misleads, and the mean is the codec's own.
    /// </summary>
    public Rational? Rate => (Numbers.Ratio(_video["r_frame_rate"]), Numbers.Ratio(_video["avg_frame_rate"])) switch
    {
        ({ } basic, { } mean) when IsMpegStream && Math.Abs(basic.Value / mean.Value - 1) < 0.02 => mean,
        ({ } basic, { } mean) => basic.Value / mean.Value is > 0.98 and < 1.9 ? basic : mean,
        var (basic, mean) => basic ?? mean,
    };

    /// <summary>When playback starts, in the file's own seconds.</summary>
    public double Origin => Math.Min(Math.Max(Numbers.Real(_file["start_time"]) ?? 0, 0), VideoStart);

    /// <summary>The video's, in seconds.</summary>
    public double? Duration => Numbers.Whole(_video["duration_ts"]) * Tick.Value
        ?? Timecode.Seconds(Tag(_video, "duration")) - VideoStart
        ?? Numbers.Real(_file["duration"]);

    /// <summary>The count in the header, where there is one.</summary>
    public long? ListedFrames => Numbers.Whole(_video["nb_frames"]);

    /// <summary>How long after the file's start the video's first frame comes, in seconds.</summary>
    public double VideoDelay => VideoStart - (Numbers.Real(_file["start_time"]) ?? 0);

    /// <summary>
    /// FFmpeg's own VP8 and VP9 decoders drop alpha. This names the one that keeps it, where there is some.
    /// </summary>
    public string? AlphaDecoder => (Tag(_video, "alpha_mode"), _video["codec_name"]) switch
    {
        ("1", "vp8") => "libvpx",
        ("1", "vp9") => "libvpx-vp9",
        _ => null,
    };

    public bool IsAvi => _file["format_name"] == "avi";

    /// <summary>Whether it is a transport or program stream, whose clock wraps round after 33 bits.</summary>
    public bool IsMpegStream => _file["format_name"] is "mpegts" or "mpeg";

    public Notes Notes => Notes.Parse(Tag(_file, NotesTag) ?? Tag(_file, "encoder"));

    /// <summary>The same for two videos whose frames one decoder can take in a row.</summary>
    public string Coding => string.Join(' ', CodingFields.Select(name => _video[name]));

    public string? ChromaLocation => _video["chroma_location"] is "unspecified" ? null : _video["chroma_location"];

    public FieldOrder Fields => _video["field_order"] switch
    {
        "tt" or "tb" => FieldOrder.TopFirst,
        "bb" or "bt" => FieldOrder.BottomFirst,
        _ => FieldOrder.Progressive,
    };

    private string NotesTag => IsAvi ? Container.Avi.NotesTag : Container.Matroska.NotesTag;

    private IEnumerable<ProbeFields> Streams => _all.List("streams");

    private double VideoStart => Numbers.Whole(_video["start_pts"]) * Tick.Value ?? 0;

    public static Probe Run(string path, CancellationToken cancellation)
    {
        string[] question =
            ["-show_streams", "-show_format", "-show_entries", "chapter=id", "-show_data_hash", "crc32", "-of", "json"];
        return new(path, ProbeFields.Parse(Ask(path, question, cancellation).Answer));
    }

    /// <summary>That of a video on a web server; null if the server does not answer a second client soon.</summary>
    public static Orientation? OrientationAt(string url, CancellationToken cancellation)
    {
        string[] input = StreamAddress.Input(url, FfmpegVersion.Likely, patience: TimeSpan.FromSeconds(3));
        using ChildProcess ffprobe =
            new("ffprobe", ["-select_streams", "V:0", "-show_streams", "-of", "json", .. input]);
        byte[] answer = ffprobe.ReadToEnd(cancellation);
        return ffprobe.Wait(cancellation) && ProbeFields.Parse(answer).List("streams").FirstOrDefault() is { } video
            ? OrientationOf(video)
            : null;
    }

    /// <summary>What the video holds that does not pass through, such as HDR mastering levels.</summary>
    /// <param name="decodes">Whether to look in the first frame too, where such levels often are alone.</param>
    /// <param name="cancellation">Ends that.</param>
    public List<string> SideData(bool decodes, CancellationToken cancellation)
    {
        string[] question = ["-select_streams", "V:0", "-read_intervals", "%+#1", "-show_frames", "-of", "json"];
        IEnumerable<ProbeFields> frames =
            decodes ? ProbeFields.Parse(Ask(_path, question, cancellation).Answer).List("frames") : [];
        IEnumerable<ProbeFields> found = frames.Prepend(_video).SelectMany(owner => owner.List("side_data_list"));
        return [.. UnkeptSideData.Where(type => found.Any(data => data["side_data_type"] == type))];
    }

    /// <param name="origin">The file's own time, in seconds, at timestamp 0.</param>
    /// <param name="start">How many frames are skipped.</param>
    public ClipDetails Describe(double origin, long start)
    {
        bool hasChapters = _all.List("chapters").Any();

        // MP4 keeps its chapters and its time code as streams too. The muxer makes those anew.
        bool IsRemade(ProbeFields stream) => stream["codec_tag_string"] == "tmcd"
            || (hasChapters && KindOf(stream) == "data" && stream["codec_tag_string"] == "text");

        Companion[] others =
            [.. Streams.Where(stream => stream["index"] != _video["index"] && !IsRemade(stream)).Select(CompanionOf)];
        bool hasCompanions = others.Length > 0 || hasChapters;
        return new()
        {
            Kind = $"{_file["format_long_name"] ?? _file["format_name"]}, {_video["codec_name"]}",
            Duration = Duration,
            Orientation = OrientationOf(_video),
            Tags = Tags(_file, start),
            StreamTags = Tags(_video, start),
            Companions = hasCompanions ? new(_path, origin, others, hasChapters, IsCutAtStart: start > 0) : null,
        };
    }

    public static (byte[] Answer, string? Error) Ask(string path, string[] question, CancellationToken cancellation)
    {
        using ChildProcess ffprobe = new("ffprobe", [.. question, .. ChildProcess.FileInput(path)]);
        byte[] answer = ffprobe.ReadToEnd(cancellation);
        if (ffprobe.Wait(cancellation))
        {
            return (answer, ffprobe.Log.FirstError);
        }

        string subject = ffprobe.Log.Refusal is null ? $"'{path}' cannot be read as video" : $"Cannot read '{path}'";
        throw new DenoiseException($"{subject}: {ffprobe.Explain(Advice)}");
    }

    private static string KindOf(ProbeFields stream) =>
        stream.Under("disposition")["attached_pic"] == "1" ? "cover" : stream["codec_type"] ?? "data";

    private static Companion CompanionOf(ProbeFields stream)
    {
        string codec = stream["codec_name"] ?? Tag(stream, "filename") ?? stream["codec_tag_string"] ?? "unknown";
        return new((int)(Numbers.Whole(stream["index"]) ?? 0), KindOf(stream), codec)
        {
            IsKnown = stream["codec_name"] is not null,
        };
    }

    private static string? Tag(ProbeFields owner, string key) =>
        owner.Under("tags").Pairs.FirstOrDefault(tag => Is(tag.Key, key)).Value;

    private static bool Is(string key, string name) => key.Equals(name, StringComparison.OrdinalIgnoreCase);

    // The matrix is printed as three rows, each after its offset. Its top left 2x2 turns and mirrors.
    private static Orientation OrientationOf(ProbeFields video)
    {
        string matrix = string.Concat(video.List("side_data_list").Select(data => data["displaymatrix"]));
        double?[] cells =
            [.. matrix.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(Numbers.Real)];
        return cells is [_, { } a, { } b, _, _, { } c, { } d, ..]
            ? new((int)Math.Round(double.RadiansToDegrees(Math.Atan2(-b, a))), Flipped: a * d < b * c)
            : default;
    }

    private Dictionary<string, string> Tags(ProbeFields owner, long start)
    {
        Dictionary<string, string> tags = [];
        foreach ((string key, string value) in owner.Under("tags").Pairs)
        {
            bool isStale = StaleTags.Any(stale => key.StartsWith(stale, StringComparison.OrdinalIgnoreCase));
            string? current = isStale || Is(key, NotesTag) ? null
                : start == 0 || !Is(key, "timecode") ? value
                : Rate is { } rate ? Timecode.Advance(value, start, rate)
                : null;
            if (current is not null)
            {
                tags[key] = current;
            }
        }

        return tags;
    }
}
