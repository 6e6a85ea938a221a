using System.Text.RegularExpressions;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>
/// Sorts what a decoding ffmpeg finds wrong by what it says of the frames. Most of it says nothing of them: a bad tag,
/// a missing chapter track, a counter that jumps where two recordings meet. Read it once the log has ended.
/// </summary>
/// <param name="joinsMidway">Whether the input may start between key frames, as a broadcast does.</param>
internal sealed partial class Complaints(bool joinsMidway)
{
    private static readonly string[] Concealing = ["corrupt decoded frame", "DC, "];
    private static readonly string[] Rejections =
        ["Error while decoding stream", "Error submitting packet to decoder", "Decoding error"];
    private static readonly string[] BadPackets = ["packet corrupt", "corrupt input packet", "RTP: missed"];
    private static readonly string[] EarlyEnds = ["prematurely", "partial file", "Truncating packet"];

    // These say when they conceal, so their other errors prove nothing.
    private static readonly string[] CandidDecoders = ["h264", "mpeg1video", "mpeg2video", "mpeg4", "h263", "vc1"];

    // While the input is probed, its demuxer's name is not known yet.
    private readonly OrderedDictionary<string, string> _firstBySource = [];
    private string? _demuxer, _decoder;
    private bool _hasFrames;

    /// <summary>The first of any kind.</summary>
    public string? First => _firstBySource.Values.FirstOrDefault();

    /// <summary>The first of the container or the connection, where packets can go missing unseen.</summary>
    public string? OfContainer => _firstBySource.FirstOrDefault(each => IsOfContainer(each.Key)).Value;

    /// <summary>The first that shows a frame to be patched up or wrong.</summary>
    public string? Concealment { get; private set; }

    /// <summary>The first that comes with a packet which gave no frame. It need not have held one.</summary>
    public string? Rejection { get; private set; }

    /// <summary>The first that says that the input stops before its end.</summary>
    public string? EarlyEnd { get; private set; }

    /// <summary>The first error in getting packets, once frames have come.</summary>
    public string? Interruption { get; private set; }

    public void Add(LogLine line)
    {
        if (line.Text.StartsWith("Input #0, ", StringComparison.Ordinal))
        {
            _demuxer ??= line.Text.Split(", ")[1];
        }

        // What comes before this line is of probing, which tries every stream's decoder and then starts over.
        if (_decoder is null && Mapping().Match(line.Text) is { Success: true, Groups: var mapped })
        {
            _decoder = mapped[mapped["decoder"].Value == "native" ? "codec" : "decoder"].Value;
        }

        _hasFrames |= line.Says(" pixfmt:");
        bool isOfDecoder = line.Source == _decoder;
        if (_decoder is not null && (isOfDecoder || line.Level == "warning") && line.Says(Concealing))
        {
            Concealment ??= line.Message;
        }
        else if (line.IsError ? !line.Says("APP fields") : line.Level == "warning" && line.Says(BadPackets))
        {
            AddFault(line, isOfDecoder);
        }
    }

    private void AddFault(LogLine line, bool isOfDecoder)
    {
        if (!isOfDecoder && line.Says(EarlyEnds))
        {
            EarlyEnd ??= line.Message;
        }
        else if (joinsMidway && !_hasFrames)
        {
            return;
        }

        _firstBySource.TryAdd(line.Source, line.Message);
        if (line.Says(Rejections))
        {
            Rejection ??= First;
        }
        else if (isOfDecoder)
        {
            bool isOfPixels = CandidDecoders.Contains(_decoder)
                ? line.Says("Missing reference picture", "error while decoding MB")
                : !Metadata().IsMatch(line.Text);
            Concealment ??= isOfPixels ? line.Message : null;
        }
        else if (line.IsError && _hasFrames && IsOfContainer(line.Source))
        {
            // Motion JPEG ends with a boundary that no picture follows.
            bool isLastBoundary = _demuxer == "mpjpeg" && line.Says("Invalid data found");
            Interruption ??= isLastBoundary ? null : line.Message;
        }
    }

    private bool IsOfContainer(string source) =>
        source == _demuxer || source is "" or "http" or "https" or ['i', 'n', '#', ..];

    [GeneratedRegex(@"^  Stream #0:\d+ -> #0:0 \((?<codec>\S+) \((?<decoder>\S+)\)")]
    private static partial Regex Mapping();

    [GeneratedRegex(@"\b(SEI|VUI|VPS|RPU|ICC|EXIF|TIFF|IFD|metadata|timecode|aspect)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Metadata();
}
