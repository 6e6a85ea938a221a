using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Images;

/// <summary>A folder or a numbered pattern of images, each a frame, or one of its channels and slices.</summary>
internal sealed class SequenceSource : IndexedSource
{
    private readonly string[] _files;
    private readonly string _model;
    private readonly Action<string> _warn;
    private readonly (NameGrid Files, ArrayShape Shape)? _grid;
    private long _patched;

    public SequenceSource(SourceRequest request, NamePattern? pattern) : base(request)
    {
        _warn = request.Warn;
        _files = ImageList.Find(request, pattern);

        // Later, a missing library would pass for a damaged image.
        if (_files.Any(StillPixels.NeedsOpenCv))
        {
            StillPixels.RequireOpenCv(request.Path);
        }

        using IndexedSource first = FirstReadable(request);
        PairName[] pairs = ImagePairs.Name(_files);
        if (pairs is [] && pattern is null && request.Reading.Axes is null && NameGrid.Of(request, _files) is { } grid)
        {
            _grid = (grid, AxisRule.Settle(request, grid.Axes, first.Info.Format));
        }

        _model = first.Files[0];
        ClipDetails details = first.Info.Details with
        {
            Kind = "Image sequence",
            SeriesCount = _grid?.Shape.Positions ?? 1,
            Shape = null,
            PairNames = pairs,
            FitsCards = first.Info.Details.FitsCards is null ? null : CardsOf,
        };
        Info = first.Info with { FrameCount = Stored, Axes = _grid?.Shape.Axes ?? Axes.None, Details = details };
        if (pairs is not [] && ImagePairs.FirstAlone(_files) is { } alone)
        {
            _warn($"'{request.Path}' holds pairs of images, but '{Path.GetFileName(alone)}' has no partner.");
        }

        // Two images alone are no interleaving.
        if (pairs.Length > 2 && request.Reading.Axes is null)
        {
            _warn($"'{request.Path}' holds pairs of images, a and b, which are read in turn as time. --axes TYX confirms "
                + "that, and --axes TC2YX keeps them apart, as for two cameras.");
        }
    }

    public override ClipInfo Info { get; }

    public override IReadOnlyList<string> Files => _files;

    public override long Stored => _grid?.Shape.Frames ?? _files.Length;

    public override void ReadFrame(long index, Picture picture)
    {
        string path = FileOf(index, Layer) ?? throw new InvalidDataException("an image of it is missing");
        using IndexedSource image = Open(path);
        if (image.Info.FrameCount * image.Info.Axes.Layers is > 1 and long pages)
        {
            throw new DenoiseException($"'{path}' is a stack of {pages} pages, "
                + "but a sequence has one frame a file. Name the stacks themselves, with -o FOLDER. Stacks that are one "
                + "recording are named by a pattern, such as r_%03d.tif, and the first must have several frames.");
        }

        if (image.Info.Format != Info.Format)
        {
            throw new DenoiseException($"'{path}' is {FormatWords.Describe(image.Info.Format)}, "
                + $"but '{_model}' is {FormatWords.Describe(Info.Format)}. Move it away, or convert it.");
        }

        if (image.Info.Details.ValueScale != Info.Details.ValueScale)
        {
            throw new DenoiseException($"'{path}' has another value scale than '{_model}', so equal samples stand for "
                + "different values. Save both as 32-bit floats.");
        }

        if (image is StillSource { IsPatched: true } && _patched++ == 0)
        {
            _warn($"{StillSource.Patched(path)} Later images are not named.");
        }

        try
        {
            image.ReadFrame(0, picture);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"'{path}' cannot be read: {error.Message}", error);
        }
    }

    public override void Dispose()
    {
        // No file stays open.
    }

    private static IndexedSource Open(string path)
    {
        try
        {
            return ImageFormats.OpenFile(new(path, _ => { }));
        }
        catch (DenoiseException error)
        {
            throw new InvalidDataException(error.Message.TrimEnd('.'), error);
        }
    }

    private string? FileOf(long index, int layer) =>
        _grid is var (files, shape) ? files.FileAt(shape.PlaneOf(index, layer)) : _files[index];

    // Each file has a header of its own, with its own time.
    private IReadOnlyList<string> CardsOf(long index)
    {
        using IndexedSource image = ImageFormats.OpenFile(new(FileOf(index, 0) ?? _model, _ => { }));
        return image.Info.Details.FitsCards?.Invoke(0) ?? [];
    }

    private IndexedSource FirstReadable(SourceRequest request)
    {
        DenoiseException? failure = null;
        foreach (string path in _files)
        {
            try
            {
                return ImageFormats.OpenFile(
                    request with { Path = path, Reading = request.Reading with { Axes = null } });
            }
            catch (DenoiseException error)
            {
                failure ??= error;
                request.Cancellation.ThrowIfCancellationRequested();
            }
        }

        throw failure!;
    }
}
