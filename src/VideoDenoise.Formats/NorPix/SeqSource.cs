using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.NorPix;

/// <summary>A StreamPix sequence. Each frame is followed by its time, and padded to a disk's block.</summary>
internal sealed class SeqSource : IndexedSource
{
    private const string Kind = "a NorPix sequence";

    private const int Version = 28, Width = 548, Height = 552, PixelBits = 556, RealBits = 560, FrameBytes = 564;
    private const int PixelFormat = 568, Frames = 572, Origin = 576, Stride = 580, Rate = 584;
    private const int Pattern = 608, Compression = 620, Oldest = 656;
    private const int Grey = 100, Mosaic = 101, Bgr = 200, Rgb = 400;

    // These hold their samples in the top of a word, which the last two store big-endian.
    private const int HighGrey = 112, HighMosaic = 113, SwappedGrey = 114, SwappedMosaic = 115;
    private const int Microseconds = 1_000_000;

    private static readonly BayerPattern[] Patterns =
        [BayerPattern.Gbrg, BayerPattern.Grbg, BayerPattern.Bggr, BayerPattern.Rggb];

    private readonly InputFile _file;
    private readonly RawFrames _frames;
    private readonly bool _isRecent;

    // Where a recording that ran in a loop has its oldest frame.
    private readonly long _first;

    private SeqSource(SourceRequest request, InputFile file) : base(request)
    {
        _file = file;
        _isRecent = file.Read<int>(Version) >= 5;
        int pixels = file.Read<int>(PixelFormat);
        FrameFormat format = FormatOf(pixels, request);
        StoredType samples = StoredType.Of(format) with { IsBigEndian = pixels is SwappedGrey or SwappedMosaic };
        _frames = new(file, _isRecent ? 8192 : 1024, format, samples)
        {
            Stride = file.Read<uint>(Stride),
            Interleaving = pixels == Bgr ? ChannelOrder.Bgr : ChannelOrder.Rgb,
        };
        if (file.Read<uint>(FrameBytes) != _frames.Bytes)
        {
            throw Unreadable("padded rows or packed samples");
        }

        long claimed = file.Read<uint>(Frames) is > 0 and uint count ? count : _frames.Room;
        Stored = _frames.Held(claimed);
        long[] marks = [file.Read<uint>(Oldest), file.Read<uint>(Origin)];
        _first = Array.Find(marks, mark => mark > 0 && mark < Stored && StampAt(mark) < StampAt(mark - 1));
        Stamps = _frames.Stride < _frames.Bytes + 6
            ? null
            : FrameStamps.Read(request, Stored, Microseconds, index => StampAt(PlaceOf(index)));

        // The header's rate is only what the program suggests for playing.
        Rational? suggested = Rates.Nearest(file.Read<double>(Rate));
        format = SampleWords.Verify(format, request, picture => ReadFrame(0, picture));
        ClipInfo clip = new(format, suggested ?? AssumedRate)
        {
            RateIsKnown = suggested is not null,
            FrameCount = claimed,
            Details = new()
            {
                Kind = "NorPix sequence",
                StartTime = Stamps is null ? null : DateTime.UnixEpoch.AddTicks(10 * StampAt(_first)),
            },
        };
        Info = Stamps?.Apply(clip) ?? clip;
    }

    public static FileFormat Entry { get; } = new(Kind, [".seq"], Open)
    {
        Recognises = start => start.StartsWith(Signature),
        SavedAs = ".tif",
    };

    public override ClipInfo Info { get; }

    public override long Stored { get; }

    private static ReadOnlySpan<byte> Signature => [0xED, 0xFE, 0, 0];

    public override void ReadFrame(long index, Picture picture) => _frames.Read(PlaceOf(index), picture);

    public override void Dispose() => _file.Dispose();

    private static SeqSource Open(SourceRequest request) => InputFile.Open(request.Path, Kind, file =>
        file.Read(0, Signature.Length).AsSpan().SequenceEqual(Signature)
            ? new SeqSource(request, file)
            : throw new DenoiseException($"'{request.Path}' is not {Kind}, and no other kind of .seq is read. "
                + "Export a TIFF stack from the program that made it."));

    private FrameFormat FormatOf(int pixels, SourceRequest request)
    {
        int bits = _file.Read<int>(PixelBits), real = _file.Read<int>(RealBits);
        if (_isRecent && _file.Read<int>(Compression) != 0)
        {
            throw Unreadable("compressed frames");
        }

        (Layout layout, int stored) = (pixels, bits) switch
        {
            (Grey, 8 or 16) or (HighGrey or SwappedGrey, 16) => (Layout.Grey, bits),
            (Mosaic, 8 or 16) or (HighMosaic or SwappedMosaic, 16) => (Layout.Bayer, bits),
            (Bgr or Rgb, 24 or 48) => (Layout.Rgb, bits / 3),
            _ => throw Unreadable($"the image format {pixels} at {bits} bits, which may be compressed"),
        };
        bool isHigh = pixels is >= HighGrey and <= SwappedMosaic;
        int depth = stored == 16 && real is > 8 and < 16 && !isHigh ? real : stored;
        FrameFormat format = new(_file.Read<int>(Width), _file.Read<int>(Height), layout, depth);
        return layout == Layout.Bayer ? format with { Pattern = PatternOf(request) } : format;
    }

    private BayerPattern PatternOf(SourceRequest request)
    {
        if (_isRecent && _file.Read<uint>(Pattern) is var code && code < Patterns.Length)
        {
            return Patterns[code];
        }

        request.Warn($"'{Name}' is a Bayer mosaic, and its pattern is assumed to be RGGB.");
        return BayerPattern.Rggb;
    }

    private long PlaceOf(long index) => (index + _first) % Stored;

    // Seconds since 1970, milliseconds, and in recent versions microseconds. It is 0 where the file is cut there.
    private long StampAt(long place)
    {
        long offset = _frames.OffsetOf(place) + _frames.Bytes;
        return !_file.Holds(offset, _isRecent ? 8 : 6) ? 0 : (long)_file.Read<uint>(offset) * Microseconds
            + _file.Read<ushort>(offset + 4) * 1000 + (_isRecent ? _file.Read<ushort>(offset + 6) : 0);
    }

    private DenoiseException Unreadable(string what) => new($"'{Name}' has {what}, and cannot be read. "
        + "Have StreamPix export it as an uncompressed sequence, or as TIFF.");
}
