using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Video;

/// <summary>A kind of video file that we write, and what it can hold.</summary>
/// <param name="Muxer">FFmpeg's name for it.</param>
/// <param name="Codec">The encoder to use unless the user names another.</param>
/// <param name="AudioCodec">What sound is converted to where it cannot be copied.</param>
/// <param name="SubtitleCodec">The same for subtitles; null where it holds none.</param>
internal sealed record Container(string Muxer, string Codec, string AudioCodec, string? SubtitleCodec)
{
    public const string Lossless = "ffv1", H264 = "libx264";

    public static Container Matroska { get; } = new("matroska", Lossless, "flac", "srt");

    public static Container Mp4 { get; } = new("mp4", H264, "aac", "mov_text");

    public static Container Mov { get; } = new("mov", H264, "aac", "mov_text");

    public static Container Avi { get; } = new("avi", Lossless, "pcm_s16le", null);

    /// <summary>MP4 and its parent QuickTime hold any rate, a rotation, and a cover picture.</summary>
    public bool IsQuickTime => this == Mp4 || this == Mov;

    /// <summary>The tag that holds our <see cref="Notes"/>. In AVI's fixed list of tags, it is "source form".</summary>
    public string NotesTag => this == Avi ? "ISRF" : "videodenoise";

    public static Container? Of(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".mkv" => Matroska,
        ".mp4" or ".m4v" => Mp4,
        ".mov" => Mov,
        ".avi" => Avi,
        _ => null,
    };

    /// <summary>
    /// The encoder for one of the input's other streams: <c>copy</c>, one that converts it, or null to leave it out.
    /// </summary>
    public string? EncoderFor(Companion stream)
    {
        bool isPcm = stream.Codec is "pcm_s16le" or "pcm_s24le" or "pcm_s32le" or "pcm_u8" or "pcm_f32le";
        bool isMovPcm = this == Mov && stream.Codec.StartsWith("pcm_", StringComparison.Ordinal);
        bool isText = stream.Codec is "subrip" or "ass" or "ssa" or "webvtt" or "mov_text" or "text";
        bool isBitmap = stream.Codec is "dvd_subtitle" or "dvb_subtitle" or "hdmv_pgs_subtitle";
        return stream.Kind switch
        {
            "audio" when !stream.IsKnown => null,
            "audio" when this == Matroska => stream.Codec is "pcm_bluray" or "pcm_dvd" ? AudioCodec : "copy",
            "audio" when this == Avi => isPcm || stream.Codec is "mp3" or "mp2" or "ac3" ? "copy" : AudioCodec,
            "audio" => isMovPcm || stream.Codec is "aac" or "mp3" or "ac3" or "eac3" or "alac" ? "copy" : AudioCodec,
            "subtitle" when this == Matroska && stream.Codec != "mov_text" => isText || isBitmap ? "copy" : null,
            "subtitle" when isText => stream.Codec == SubtitleCodec ? "copy" : SubtitleCodec,
            "attachment" when this == Matroska => "copy",
            "cover" when this == Mp4 => "copy",
            _ => null,
        };
    }
}
