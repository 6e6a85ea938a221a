using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Images;

/// <summary>A folder or a numbered pattern of images, each a frame.</summary>
internal sealed class SequenceSource : IndexedSource
{
    private readonly string[] _files;
    private readonly string _model;

    public SequenceSource(SourceRequest request, NamePattern? pattern) : base(request)
    {
        _files = ImageList.Find(request, pattern);

        // Later, a missing library would pass for a damaged image.
        if (!_files.All(ImageFormats.IsTiff))
        {
            StillSource.RequireDecoder(request.Path);
        }

        using IndexedSource first = FirstReadable(request);
        _model = first.Files[0];
        ClipDetails details = first.Info.Details with { Kind = "Image sequence" };
        Info = first.Info with { FrameCount = _files.Length, Details = details };
    }

    public override ClipInfo Info { get; }

    public override IReadOnlyList<string> Files => _files;

    public override long Stored => _files.Length;

    public override void ReadFrame(long index, Picture picture)
    {
        string path = _files[index];
        using IndexedSource image = Open(path);
        if (image.Info.FrameCount > 1)
        {
            throw new DenoiseException($"'{path}' is a stack of {image.Info.FrameCount} pages, "
                + "but a sequence has one frame a file. Name the stacks themselves, with -o FOLDER.");
        }

        if (image.Info.Format != Info.Format)
        {
            throw new DenoiseException($"'{path}' is {FormatWords.Describe(image.Info.Format)}, "
                + $"but '{_model}' is {FormatWords.Describe(Info.Format)}. Move it away, or convert it.");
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

    private IndexedSource FirstReadable(SourceRequest request)
    {
        DenoiseException? failure = null;
        foreach (string path in _files)
        {
            try
            {
                return ImageFormats.OpenFile(request with { Path = path });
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
