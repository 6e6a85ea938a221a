using System.Text;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Ser;

/// <summary>The video format of planetary cameras: a header, the frames, and then a time for each.</summary>
internal sealed class SerSource : IndexedSource
{
    private readonly InputFile _file;
    private readonly RawFrames _frames;
    private readonly string? _fault;

    public SerSource(SourceRequest request, InputFile file) : base(request)
    {
        _file = file;
        file.Require(0, SerHeader.Bytes);
        FrameFormat format = FormatOf(file);
        _frames = new(file, SerHeader.Bytes, format, StoredType.Of(format))
        {
            Interleaving = file.Read<int>(SerHeader.Colour) == SerHeader.Bgr ? ChannelOrder.Bgr : ChannelOrder.Rgb,
        };

        // A capture that crashed has not written its count.
        long claimed = file.Read<uint>(SerHeader.Frames);
        Stored = _frames.Held(claimed == 0 ? _frames.Room : claimed);
        long trailer = _frames.OffsetOf(claimed);
        bool hasStamps = claimed > 0 && file.Holds(trailer, claimed * sizeof(long));
        _fault = claimed == 0 ? "was never finished: its header counts no frames"
            : !hasStamps && file.Length > trailer ? "is cut short in its time stamps, which are not used"
            : null;
        Stamps = hasStamps ? FrameStamps.Read(request, Stored, TimeSpan.TicksPerSecond, StampOf) : null;
        if (format.BytesPerSample == 2)
        {
            _frames.Samples = _frames.Samples with { IsBigEndian = IsBigEndian(request) };
        }

        long start = hasStamps && StampOf(0) > 0 ? StampOf(0) : file.Read<long>(SerHeader.UniversalTime);
        Dictionary<string, string> tags = TagsOf(file);
        ClipInfo clip = new(SampleWords.Verify(format, request, picture => ReadFrame(0, picture)), AssumedRate)
        {
            RateIsKnown = false,
            FrameCount = Math.Max(claimed, Stored),
            Details = new()
            {
                Kind = "SER",
                StartTime = start > 0 && start <= DateTime.MaxValue.Ticks ? new(start, DateTimeKind.Utc) : null,
                Tags = tags,
                Camera = new() { Model = CameraRecord.Name(tags.GetValueOrDefault("model")) },
            },
        };
        Info = Stamps?.Apply(clip) ?? clip;

        // The top two bits of a time say which kind it is.
        long StampOf(long index) => file.Read<long>(trailer + index * sizeof(long)) & (long.MaxValue >> 1);
    }

    public override ClipInfo Info { get; }

    public override long Stored { get; }

    public override string? Shortfall => base.Shortfall ?? (_fault is null ? null : $"'{Name}' {_fault}.");

    public override void ReadFrame(long index, Picture picture) => _frames.Read(index, picture);

    public override void Dispose() => _file.Dispose();

    private static FrameFormat FormatOf(InputFile file)
    {
        // Some programs put their own name in place of the signature, so it is the fields that are checked.
        (int colour, int depth) = (file.Read<int>(SerHeader.Colour), file.Read<int>(SerHeader.Depth));
        if (depth is < 1 or > 16 || file.Read<uint>(SerHeader.ByteOrder) > 1)
        {
            throw new InvalidDataException("it does not start with a SER header");
        }

        (int width, int height) = (file.Read<int>(SerHeader.Width), file.Read<int>(SerHeader.Height));
        FrameFormat grey = new(width, height, Layout.Grey, Math.Max(depth, 8));
        return colour switch
        {
            SerHeader.Grey => grey,
            SerHeader.Rgb or SerHeader.Bgr => grey with { Layout = Layout.Rgb },
            >= SerHeader.FirstMosaic and < SerHeader.FirstMosaic + 4 =>
                grey with { Layout = Layout.Bayer, Pattern = (BayerPattern)(colour - SerHeader.FirstMosaic) },
            _ => throw new DenoiseException($"'{file.Name}' has the colour code {colour}, but only grey, RGB and "
                + "RGB mosaics are read. Save it as one of those, with a program such as PIPP."),
        };
    }

    private static Dictionary<string, string> TagsOf(InputFile file) => SerHeader.Texts
        .Select(text => (text.Key, Value: Encoding.Latin1.GetString(file.Read(text.Offset, SerHeader.TextBytes))))
        .Select(tag => (tag.Key, Value: tag.Value.Split('\0')[0].Trim()))
        .Where(tag => tag.Value.Length > 0)
        .ToDictionary();

    private bool IsBigEndian(SourceRequest request)
    {
        bool? found = SerByteOrder.IsBigEndian(_file, _frames, Stored);
        if (found is null && _file.Read<int>(SerHeader.ByteOrder) != 0)
        {
            request.Warn($"The samples of '{Name}' do not show their byte order, and programs disagree on what its "
                + "header means. They are read as little-endian, as nearly all are written.");
        }

        return found ?? false;
    }
}
