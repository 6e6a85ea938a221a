using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Tiff;

/// <summary>A TIFF, BigTIFF or ImageJ stack, read a page at a time.</summary>
internal sealed class TiffSource : IndexedSource
{
    /// <summary>The text tags that pass to and from a video's metadata.</summary>
    public static readonly (TiffTag Tag, string Key)[] TextTags =
        [(TiffTag.Title, "title"), (TiffTag.Make, "make"), (TiffTag.Model, "model"),
            (TiffTag.Date, "date"), (TiffTag.Artist, "artist"), (TiffTag.Copyright, "copyright")];

    private readonly TiffFile _file;
    private readonly TiffPage _first;
    private readonly List<long> _pages;
    private readonly string? _fault;
    private readonly bool _showsPalette;

    // Set where the pages follow one another without directories of their own.
    private readonly long? _blockBytes;

    private TiffSource(SourceRequest request, InputFile input) : base(request)
    {
        _file = new(input);
        _pages = _file.Pages(out _fault, request.Cancellation);
        TiffDirectory tags = _pages.Count > 0 ? new(_file, _pages[0]) : _file.First;
        _pages = _pages.Count > 0 ? _pages : [tags.Offset];
        StackDescription description = new(tags.Text(TiffTag.Description) ?? "");

        // In ImageJ a palette is only a way to show measured values.
        _showsPalette = !description.IsImageJ;
        _first = new(_file, tags, _showsPalette);
        Limits.Check(Name, _first.Format);
        _first.Require();
        Stored = _pages.Count;

        // ImageJ writes one directory past 4 GB. Below that it puts the others last, where a cut file loses them.
        if (description.Images(_first.Format) is { } promised && promised > Stored && _first.BlockBytes is { } bytes
            && (Stored == 1 || FollowsFirst(bytes)))
        {
            (_blockBytes, _fault, Stored) =
                (bytes, null, Math.Clamp((input.Length - _first.Offset) / bytes, 0, promised));
        }

        Notes notes = description.Notes;
        FrameFormat format = _first.Format is { Layout: Layout.Grey, HasAlpha: false } && notes.Bayer is { } pattern
            ? _first.Format with { Layout = Layout.Bayer, Pattern = pattern }
            : _first.Format;
        format =
            format with { LimitedRange = format.Layout == Layout.Grey && notes.Range == "tv", Fields = notes.Fields };
        format = format.BitDepth == 16 && notes.Bits is { } bits
            ? SampleWords.Verify(format with { BitDepth = bits }, request, picture => ReadFrame(0, picture))
            : format;
        Info = Describe(format, tags, description);
        if (description.IsHyperstack && Stored > 1)
        {
            request.Warn($"'{Name}' is a hyperstack, and its pages are read as one run of frames. "
                + "Split its channels or slices first, or a filter that looks across frames will mix them.");
        }

        if (_first.Photometric == Photometric.WhiteIsZero
            || (_first.Photometric == Photometric.Palette && !_showsPalette))
        {
            request.Warn(
                $"'{Name}' is meant to be shown {(_first.Photometric == Photometric.Palette ? "through a colour table" : "inverted")}. "
                + "Its stored values are kept, as plain grey.");
        }
    }

    public override ClipInfo Info { get; }

    public override long Stored { get; }

    public override string? Shortfall =>
        base.Shortfall ?? (_fault is null ? null : $"'{Name}' is damaged or cut short after page {Stored}: {_fault}.");

    public static TiffSource Open(SourceRequest request) =>
        InputFile.Open(request.Path, "TIFF", file => Supported(request.Path, () => new TiffSource(request, file)));

    public override void ReadFrame(long index, Picture picture)
    {
        try
        {
            TiffPage page = _blockBytes is null ? Page(index) : _first;
            if (page.Format != _first.Format)
            {
                throw new InvalidDataException(
                    $"it is {FormatWords.Describe(page.Format)}, but the first page is "
                        + $"{FormatWords.Describe(_first.Format)}");
            }

            page.Read(picture, index * _blockBytes ?? 0);
        }
        catch (NotSupportedException error)
        {
            throw new InvalidDataException($"it has {error.Message}", error);
        }
    }

    public override void Dispose() => _file.Input.Dispose();

    private static TiffSource Supported(string name, Func<TiffSource> open)
    {
        try
        {
            return open();
        }
        catch (NotSupportedException error)
        {
            throw new DenoiseException(
                $"'{name}' has {error.Message}, which cannot be read. Save it uncompressed, as grey or RGB with 8 to "
                    + "16 unsigned bits.", error);
        }
    }

    private TiffPage Page(long index) => new(_file, new(_file, _pages[(int)index]), _showsPalette);

    private bool FollowsFirst(long bytes)
    {
        try
        {
            return Page(1).Offset == _first.Offset + bytes;
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            return false;
        }
    }

    private ClipInfo Describe(FrameFormat format, TiffDirectory tags, StackDescription description)
    {
        Rational? Resolution(TiffTag tag) =>
            tags.Numbers(tag) is [> 0 and <= uint.MaxValue and long over, > 0 and <= uint.MaxValue and long under]
            ? new(over, under)
            : null;

        Calibration? calibration =
            (Resolution(TiffTag.ResolutionX), Resolution(TiffTag.ResolutionY)) is ({ } across, { } down)
            ? new(across, down, (ushort)tags.Number(TiffTag.ResolutionUnit, 2), description.Unit)
            : null;
        Rational? rate = description.Rate;
        return new(format, rate ?? AssumedRate)
        {
            RateIsKnown = rate is not null,
            FrameCount = Math.Max(Stored, description.Images(format) ?? 0),
            PixelAspect = calibration is null || calibration.Across == calibration.Down
                ? null
                : Rates.Nearest(calibration.Down.Value / calibration.Across.Value)?.Narrow(),
            Details = new()
            {
                Kind = (_file.OffsetBytes == 8 ? "BigTIFF" : "TIFF") + (description.IsImageJ ? ", ImageJ stack" : ""),
                RecordedRate = description.Notes.Recorded,
                OriginalRate = description.Notes.Original,
                Orientation = Orientation.FromExif(tags.Number(TiffTag.Orientation, 1)),
                Calibration = calibration,
                Tags = TextTags.Select(text => (text.Key, Value: tags.Text(text.Tag)))
                    .Append((Key: "comment", Value: description.Comment))
                    .Where(tag => tag.Value is not null).ToDictionary(tag => tag.Key, tag => tag.Value!),
            },
        };
    }
}
