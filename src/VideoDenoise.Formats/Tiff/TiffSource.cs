using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Tiff;

/// <summary>A TIFF, BigTIFF or ImageJ stack, read a frame at a time.</summary>
internal sealed class TiffSource : IndexedSource
{
    private const int Inches = 2;

    private readonly TiffFile _file;
    private readonly TiffPages _pages;

    // More than one where we have stored each plane as a grey page.
    private readonly int _pagesPerFrame;

    private TiffSource(SourceRequest request, InputFile input) : base(request)
    {
        _file = new(input);
        _pages = new(_file, request.Cancellation);
        _pagesPerFrame = _pages.First.Format.PlaneCount == 1 ? _pages.Description.PagesPerFrame : 1;
        Info = Describe(FormatOfFrames(request));
        WarnOfWhatIsNotKept(request);
    }

    public override ClipInfo Info { get; }

    public override long Stored => _pages.Count / _pagesPerFrame;

    public override string? Shortfall => base.Shortfall
        ?? (_pages.Fault is { } fault ? $"'{Name}' is damaged or cut short after page {_pages.Count}: {fault}." : null);

    public static TiffSource Open(SourceRequest request) => InputFile.Open(request.Path, "TIFF", file =>
    {
        try
        {
            return new TiffSource(request, file);
        }
        catch (NotSupportedException error)
        {
            throw new DenoiseException(
                $"'{request.Path}' has {error.Message}, which cannot be read. "
                    + "Save it uncompressed, as grey or RGB with integers of 8 to 32 bits, or 32-bit floats.",
                error);
        }
    });

    public override void ReadFrame(long index, Picture picture)
    {
        if (_pagesPerFrame == 1)
        {
            _pages.Read(index, picture);
            return;
        }

        for (int plane = 0; plane < _pagesPerFrame; plane++)
        {
            _pages.Read(index * _pagesPerFrame + plane, new(_pages.First.Format, picture[plane]));
        }
    }

    public override void Dispose() => _file.Input.Dispose();

    private FrameFormat FormatOfFrames(SourceRequest request)
    {
        Notes notes = _pages.Description.Notes;
        FrameFormat format = _pages.First.Format;
        if (_pagesPerFrame > 1)
        {
            Layout layout = _pagesPerFrame >= 3 ? Layout.Rgb : Layout.Grey;
            format = format with { Layout = layout, HasAlpha = _pagesPerFrame % 2 == 0 };
            Limits.Check(Name, format);
        }
        else if (format is { Layout: Layout.Grey, HasAlpha: false } && notes.Bayer is { } pattern)
        {
            format = format with { Layout = Layout.Bayer, Pattern = pattern };
        }

        bool isLimited = format.Layout == Layout.Grey && notes.Range == "tv";
        format = format with { LimitedRange = isLimited, Fields = notes.Fields };
        return format is { BitDepth: 16, FitsUInt16: true } && notes.Bits is { } bits
            ? SampleWords.Verify(format with { BitDepth = bits }, request, picture => ReadFrame(0, picture))
            : format;
    }

    private ClipInfo Describe(FrameFormat format)
    {
        StackDescription description = _pages.Description;
        Calibration? calibration = ReadCalibration();
        Rational? rate = description.Rate;
        return new(format, rate ?? AssumedRate)
        {
            RateIsKnown = rate is not null,
            FrameCount = (_pages.Promised - 1) / _pagesPerFrame + 1,
            PixelAspect = calibration is null || calibration.Across == calibration.Down
                ? null
                : Rates.Nearest(calibration.Down.Value / calibration.Across.Value)?.Narrow(),
            Details = new()
            {
                Kind = (_file.OffsetBytes == 8 ? "BigTIFF" : "TIFF") + (description.IsImageJ ? ", ImageJ stack" : ""),
                RecordedRate = description.Notes.Recorded,
                OriginalRate = description.Notes.Original,
                Orientation = Orientation.FromExif(_pages.Tags.Number(TiffTag.Orientation, 1)),
                Calibration = calibration,
                Tags = TextTags.Read(_pages.Tags, description.Comment),
            },
        };
    }

    private Calibration? ReadCalibration()
    {
        if (Resolution(TiffTag.ResolutionX) is not { } across || Resolution(TiffTag.ResolutionY) is not { } down)
        {
            return null;
        }

        return new(across, down, (ushort)_pages.Tags.Number(TiffTag.ResolutionUnit, Inches), _pages.Description.Unit);
    }

    private Rational? Resolution(TiffTag tag) =>
        _pages.Tags.Numbers(tag) is [> 0 and <= uint.MaxValue and long over, > 0 and <= uint.MaxValue and long under]
            ? new(over, under)
            : null;

    private void WarnOfWhatIsNotKept(SourceRequest request)
    {
        _pages.First.Samples.TellNarrowing(request);
        if (_pages.Description.IsHyperstack && _pagesPerFrame == 1 && Stored > 1)
        {
            request.Warn($"'{Name}' is a hyperstack, and its pages are read as one run of frames. "
                + "Split its channels or slices first, or a filter that looks across frames will mix them.");
        }

        string? shown = _pages.First.Photometric switch
        {
            Photometric.WhiteIsZero => "inverted",
            Photometric.Palette when !_pages.ShowsPalette => "through a colour table",
            _ => null,
        };
        if (shown is not null)
        {
            request.Warn($"'{Name}' is meant to be shown {shown}. Its stored values are kept, as plain grey.");
        }
    }
}
