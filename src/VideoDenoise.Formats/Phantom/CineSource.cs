using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Phantom;

/// <summary>A Vision Research Phantom <c>.cine</c> file.</summary>
internal sealed class CineSource : IndexedSource
{
    // Each frame follows an annotation, which starts with its own size and ends with the frame's.
    private const int ShortestAnnotation = 8;

    private readonly InputFile _file;
    private readonly CineHeader _header;
    private readonly Raster _raster;
    private readonly long[]? _times;

    public CineSource(SourceRequest request, InputFile file) : base(request)
    {
        _file = file;
        _header = new(file);
        _raster = new(_header.Format, _header.StoredBits, ChannelOrder.Bgr, _header.BottomUp);
        long tableBytes = _header.FrameCount * _header.OffsetBytes;
        file.Require(_header.OffsetTable, tableBytes);
        long room = file.Length - _header.OffsetTable - tableBytes;
        Stored = Math.Min(_header.FrameCount, room / (ShortestAnnotation + _raster.FrameBytes(_raster.RowBits)));
        StoredLimits.CheckFrames(Name, Stored);
        if (Stored == 0)
        {
            throw new InvalidDataException("it holds no whole frame");
        }

        Rational? rate = _header.Rate;
        _times = CineTimes.Read(file, _header, (int)Stored, rate ?? AssumedRate, request.Warn);
        Rational? stamped = _times is null ? null : CineTimes.UsualRate(_times);
        bool stampsDisagree = Math.Abs((stamped?.Value / rate?.Value ?? 1) - 1) > 0.05;
        Rational? saved = stampsDisagree ? stamped : rate ?? stamped;
        FrameFormat format = _header.StoredBits == 16
            ? SampleWords.Verify(_header.Format, request, picture => ReadFrame(0, picture))
            : _header.Format;
        Info = new(format, saved ?? AssumedRate)
        {
            RateIsKnown = saved is not null,
            FrameCount = _header.FrameCount,
            TimeBase = _times is null ? (saved ?? AssumedRate).Inverse : new(1, CineTimes.StepsPerSecond),
            Details = new()
            {
                Kind = _header.StoredBits switch
                {
                    10 => "Phantom cine, packed 10 bits, expanded to linear 12",
                    12 => "Phantom cine, packed 12 bits",
                    _ => "Phantom cine",
                },
                Camera = _header.Camera with
                {
                    SecondsAfterTrigger = CineTimes.AfterTrigger(file, _header) ?? _header.FirstFrame / saved?.Value,
                },
                RecordedRate = saved == rate ? null : rate,
                IsEvenlyPaced = _times is not null && CineTimes.Follow(_times, saved ?? AssumedRate),
                Duration = (double?)_times?[^1] / CineTimes.StepsPerSecond + 1 / saved?.Value,
            },
        };
        Rates.TellSkipped(request, Info);
        if (_header.Rotation % 360 != 0)
        {
            request.Warn(
                $"'{Name}' is shown turned by {_header.Rotation} degrees in the camera's software. Its frames are "
                    + "read unturned.");
        }
    }

    public override ClipInfo Info { get; }

    public override long Stored { get; }

    public override void ReadFrame(long index, Picture picture)
    {
        long entry = _header.OffsetTable + index * _header.OffsetBytes;
        long start = _header.OffsetBytes == sizeof(long) ? _file.Read<long>(entry) : _file.Read<uint>(entry);
        uint annotation = _file.Read<uint>(start);
        if (start < _header.OffsetTable || annotation < ShortestAnnotation)
        {
            throw new InvalidDataException("it is not where the file's index says");
        }

        uint frameBytes = _file.Read<uint>(start + annotation - sizeof(uint));
        _raster.Read(_file, start + annotation, StrideBits(frameBytes), picture);
        if (_header.StoredBits == 10)
        {
            Companding.Expand(SampleWords.Of(picture));
        }

        if (_header.Mirrored)
        {
            Mirror(picture);
        }
    }

    public override void Dispose() => _file.Dispose();

    protected override long TimeOf(long index) => _times?[index] ?? index;

    private static void Mirror(Picture picture)
    {
        for (int plane = 0; plane < picture.Format.PlaneCount; plane++)
        {
            for (int y = 0; y < picture.Format.Height; y++)
            {
                if (picture.Format.BitDepth > 8)
                {
                    picture[plane].Row<ushort>(y).Reverse();
                }
                else
                {
                    picture[plane].Row<byte>(y).Reverse();
                }
            }
        }
    }

    // Rows may be padded to four bytes, as in a Windows bitmap. Only the frame's size tells.
    private long StrideBits(long frameBytes)
    {
        // Some cameras leave other bits in the size's top byte.
        const int SizeBits = 0xFFFFFF;
        frameBytes &= _raster.FrameBytes(_raster.RowBits + 31) <= SizeBits ? SizeBits : uint.MaxValue;
        long tight = _raster.RowBits, padded = (tight + 31) & ~31;
        return frameBytes == _raster.FrameBytes(tight) ? tight
            : frameBytes == _raster.FrameBytes(padded) ? padded
            : throw new InvalidDataException(
                $"it takes {frameBytes} bytes, where the header calls for {_raster.FrameBytes(tight)}");
    }
}
