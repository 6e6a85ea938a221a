using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Microscopy;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Tiff;

/// <summary>A TIFF stack of any kind, in one file or many, read a frame at a time.</summary>
internal sealed class TiffSource : IndexedSource
{
    private readonly StackFiles _files;
    private readonly TiffPages _pages;
    private readonly PageMap _map;
    private readonly TiffPage _model;

    // More than one where we have stored each plane as a grey page.
    private readonly int _pagesPerFrame;

    // Set where each of a pixel's samples is a channel of its own. It takes a whole page.
    private readonly Frame? _page;
    private readonly int _channelsPerPage = 1;
    private readonly ArrayShape _shape;

    private TiffSource(SourceRequest request, StackFiles files, Func<StackFiles, PageMap> map) : base(request)
    {
        (_files, _pages, _map) = (files, files.Opened, map(files));
        _pagesPerFrame = _pages.Description.PagesPerFrame(_pages.First.Format);
        TiffPage tagged = _map.TaggedPage == 0 ? _pages.First : _pages[_map.TaggedPage];
        _shape = AxisRule.Settle(request, _map.Axes, tagged.Format);
        Shape = _shape;
        files.MostOpen = Math.Min(_shape.Axes.Layers, MostLayersAtOnce);
        Stored = CountWhole(request.Cancellation);
        _model = _map.Bound is not null && Stored > 0 && Locate(Stored - 1, 0) is { } last
            ? files.Of(last.File)[last.Page]
            : tagged;
        Limits.Check(Name, _model.Format);
        _model.Require();
        if (_model is { HasUnspecifiedSample: true, Format.Layout: Layout.Grey } && request.TakesLayers
            && request.Reading.Axes is null or { KeepsFrames: true, Terms: [.., { Name: Axis.Column }] })
        {
            (_page, _channelsPerPage) = (new(_model.Format), _model.Format.PlaneCount);
        }

        Stamps = _map.Nanoseconds is { } times && _shape is { KeepsInterval: true, Time.Name: not Axis.Channel }
            ? FrameStamps.Read(request, Stored, 1_000_000_000, time => times(_shape.PlaneOf(time, 0)))
            : null;
        ClipInfo clip = Describe(FormatOfFrames(request), tagged.Tags);
        Info = Stamps?.Apply(clip, clip.RateIsKnown ? clip.Rate : null) ?? clip;
        WarnOfWhatIsNotKept(request);
    }

    public override ClipInfo Info { get; }

    public override IReadOnlyList<string> Files => [.. _map.OtherFiles.Prepend(_pages.File.Input.Name).Distinct()];

    public override long Stored { get; }

    public override string? Shortfall => base.Shortfall is null && _pages.Fault is { } fault
        ? $"'{Name}' is damaged or cut short after page {_pages.Count}: {fault}.{AxesLost}"
        : base.Shortfall ?? (AxesLost is null ? null : $"'{Name}' is cut short.{AxesLost}");

    private string? AxesLost => _pages.DescriptionFault is null || _map.Kind is not null
        ? null
        : " Its description is lost, so its pages are read as one run, even if they are channels or slices. "
            + "If they are, give --filter auto:temporal=off, which keeps them apart.";

    public static TiffSource Open(SourceRequest request) =>
        Open(request, request.Path, files => StackKinds.Map(request, files));

    /// <summary>Opens one image of a sequence, without the rest of any set that it belongs to.</summary>
    public static TiffSource OpenAlone(SourceRequest request) => Open(request, request.Path, files =>
        files.Opened.Ome is null ? StackKinds.Map(request, files) : PageMap.Plain(files.Opened.Promised));

    /// <summary>Opens a clip by one of its files.</summary>
    public static TiffSource Open(SourceRequest request, string path, Func<StackFiles, PageMap> map) =>
        InputFile.Open(path, "TIFF", input =>
        {
            StackFiles? files = null;
            try
            {
                TiffFile file = new(input);
                files = file.First.Has(TiffTag.DngVersion)
                    ? throw new DenoiseException($"'{path}' is DNG, which is not read. Convert it with: dcraw -D -4 -T")
                    : new(new(file, request.Cancellation), request.Cancellation);
                TiffSource source = new(request, files, map);
                files = null;
                return source;
            }
            catch (NotSupportedException error)
            {
                throw new DenoiseException(
                    $"'{path}' has {error.Message}, which cannot be read. "
                        + "Save it uncompressed, as grey or RGB with integers of 8 to 32 bits, or 32-bit floats.",
                    error);
            }
            finally
            {
                files?.Dispose();
            }
        });

    public override void ReadFrame(long index, Picture picture)
    {
        PageAddress address = Locate(index, Layer / _channelsPerPage) ?? throw new InvalidDataException("it is missing");
        TiffPages pages = _files.Of(address.File);
        if (_page is not null)
        {
            pages.Read(address.Page, _model.Format, _page.Picture);
            _page.Picture.GaplessBytes(Layer % _channelsPerPage).CopyTo(picture.GaplessBytes());
            return;
        }

        for (int plane = 0; plane < _pagesPerFrame; plane++)
        {
            Picture target = _pagesPerFrame == 1 ? picture : new(_model.Format, picture[plane]);
            pages.Read(address.Page * _pagesPerFrame + plane, _model.Format, target);
        }
    }

    public override void Dispose()
    {
        _files.Dispose();
        _page?.Dispose();
    }

    private PageAddress? Locate(long time, int layer) => _map.Locate(_shape.PlaneOf(time, layer));

    // Up to the last time point that has all its pages. Any before it that lack one count as damaged.
    private long CountWhole(CancellationToken cancellation)
    {
        StoredLimits.CheckFrames(Name, _map.Bound is null ? 0 : _shape.Frames);
        long count = Math.Min(_shape.Frames, _map.Bound ?? _pages.Count / _pagesPerFrame);
        while (count > 0 && !Enumerable.Range(0, _shape.Axes.Layers).All(layer => IsHeld(Locate(count - 1, layer))))
        {
            cancellation.ThrowIfCancellationRequested();
            count--;
        }

        return count;

        bool IsHeld(PageAddress? frame) =>
            frame is var (page, file) && (page + 1) * _pagesPerFrame <= _files.PagesIn(file);
    }

    private FrameFormat FormatOfFrames(SourceRequest request)
    {
        Notes notes = _pages.Description.Notes with { Planes = _pagesPerFrame > 1 ? _pagesPerFrame : null };
        FrameFormat stored = _page is null ? _model.Format : _model.Format with { HasAlpha = false };
        FrameFormat format = Limits.Check(Name, notes.Apply(stored));
        return format is { BitDepth: 16, FitsUInt16: true } && notes.Bits is { } bits && Stored > 0
            ? SampleWords.Verify(format with { BitDepth = bits }, request, picture => ReadFrame(0, picture))
            : format;
    }

    private ClipInfo Describe(FrameFormat format, TiffDirectory tags)
    {
        StackDescription description = _pages.Description;
        Calibration? calibration = _map.Calibration ?? ReadCalibration(tags);
        Rational? rate = _shape.KeepsInterval ? description.RateGiven(_map.Rate) : null;
        var axes = Axes.Checked(_shape.Axes.Channels * _channelsPerPage, _shape.Axes.Slices);
        string container = _pages.File.OffsetBytes == 8 ? "BigTIFF" : "TIFF";
        CameraRecord camera = new() { Exposure = _map.Exposure > 0 ? _map.Exposure : null };
        return new(format, rate ?? AssumedRate)
        {
            RateIsKnown = rate is not null,
            FrameCount = _shape.Frames,
            Axes = axes,
            PixelAspect = calibration is null || calibration.Across == calibration.Down
                ? null
                : Rates.Nearest(calibration.Down.Value / calibration.Across.Value)?.Narrow(),
            Details = description.Notes.Apply(new ClipDetails { Camera = camera }) with
            {
                Kind = _map.Kind ?? container + (description.IsImageJ ? ", ImageJ stack" : ""),
                Orientation = Orientation.FromExif(tags.Number(TiffTag.Orientation, 1)),
                SeriesCount = Math.Max(_map.SeriesCount, _shape.Positions),
                IsUntimed = description.Notes.IsUntimed
                    || (description.IsUntimed && _map is { Rate: null, Nanoseconds: null }),
                Calibration = calibration,
                ChannelNames = _map.ChannelNames.Count == axes.Channels ? _map.ChannelNames : [],
                ValueScale = description.ValueScale,
                Tags = TextTags.Read(tags, description.Comment),
            },
        };
    }

    private Calibration? ReadCalibration(TiffDirectory tags)
    {
        if (Resolution(tags, TiffTag.ResolutionX) is not { } across
            || Resolution(tags, TiffTag.ResolutionY) is not { } down)
        {
            return null;
        }

        ushort unit = (ushort)tags.Number(TiffTag.ResolutionUnit, Calibration.Inches);
        return new(across, down, unit, _pages.Description.Unit) { SliceSpacing = _pages.Description.SliceSpacing };
    }

    private static Rational? Resolution(TiffDirectory tags, TiffTag tag) =>
        tags.Numbers(tag) is [> 0 and <= uint.MaxValue and long over, > 0 and <= uint.MaxValue and long under]
            ? new(over, under)
            : null;

    private void WarnOfWhatIsNotKept(SourceRequest request)
    {
        _model.Samples.TellNarrowing(request);
        if (_pages.Description.HasValueCurve)
        {
            request.Warn($"'{Name}' has a curve that ImageJ applies to its values. The stored values are kept, "
                + "without it.");
        }

        if (_model.HasUnspecifiedSample && _page is null && request.Reading.Axes is null)
        {
            request.Warn($"'{Name}' has a last sample that is not marked as alpha. It is taken as that, and is not "
                + "cleaned. If its samples are channels, give --axes TYXC.");
        }

        string? shown = _model.Photometric switch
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
