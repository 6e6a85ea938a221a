using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Photron;

/// <summary>A Photron <c>.mraw</c> file, which is bare frames, read as its header describes them.</summary>
internal sealed class MrawSource : IndexedSource
{
    private readonly InputFile _file;
    private readonly Raster _raster;
    private readonly int _storedBits;
    private readonly int _shift;

    private MrawSource(SourceRequest request, string headerPath, PhotronHeader header, InputFile file) : base(request)
    {
        _file = file;
        _storedBits = header.StoredBits;
        Files = [headerPath, file.Name];
        _raster = new(header.Format, header.StoredBits);
        Stored = Math.Min(header.FrameCount, file.Length / FrameBytes);
        if (Stored == 0)
        {
            throw new InvalidDataException(
                header.FrameCount == 0
                    ? "its header counts no frames"
                    : $"it holds no whole frame of {FrameBytes} bytes");
        }

        if (file.Length - Stored * FrameBytes >= FrameBytes)
        {
            request.Warn($"'{file.Name}' has room for {file.Length / FrameBytes} frames, "
                + $"but only the {Stored} that its header counts are read. Check that the two belong together.");
        }

        FrameFormat format = header.Format;
        int spare = _storedBits - format.BitDepth;
        if (spare > 0 && header.UsesHighBits
            && SampleWords.BitsInUse(format, picture => ReadFrame(0, picture)) % (1 << spare) == 0)
        {
            _shift = spare;
        }
        else if (spare > 0)
        {
            format = SampleWords.Verify(format, request, picture => ReadFrame(0, picture));
        }

        Rational rate = header.Rate ?? AssumedRate;
        Rational saved = header.Rate is not null && Stored > 1
            ? new(rate.Numerator, header.Step * rate.Denominator)
            : rate;
        if (!Limits.IsRate(saved))
        {
            throw new InvalidDataException("its header's save step is impossible");
        }

        Info = new(format, saved)
        {
            RateIsKnown = header.Rate is not null,
            FrameCount = header.FrameCount,
            Details = new()
            {
                Kind = _storedBits is 8 or 16 ? "Photron MRAW" : $"Photron MRAW, packed {_storedBits} bits",
                Camera = header.Record,
                RecordedRate = saved == rate ? null : rate,
            },
        };
        Rates.TellSkipped(request, Info);
    }

    public override ClipInfo Info { get; }

    public override IReadOnlyList<string> Files { get; }

    public override long Stored { get; }

    private long FrameBytes => _raster.FrameBytes(_raster.RowBits);

    /// <summary>Opens the pair by the name of either file.</summary>
    public static MrawSource Open(SourceRequest request)
    {
        string headerPath = PhotronPair.Find(request.Path, PhotronPair.HeaderExtensions);
        PhotronHeader header = InputFile.Open(headerPath, "a Photron header", file =>
        {
            using (file)
            {
                return new PhotronHeader(file, request.Warn);
            }
        });
        return InputFile.Open(PhotronPair.Find(request.Path, PhotronPair.FrameExtensions), "Photron frames",
            file => new MrawSource(request, headerPath, header, file));
    }

    public override void ReadFrame(long index, Picture picture)
    {
        _raster.Read(_file, index * FrameBytes, _raster.RowBits, picture);
        if (_shift > 0)
        {
            SampleWords.ShiftRight(SampleWords.Of(picture), _shift);
        }
    }

    public override void Dispose() => _file.Dispose();
}
