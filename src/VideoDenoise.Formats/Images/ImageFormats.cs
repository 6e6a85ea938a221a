using VideoDenoise.Formats.Fits;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Microscopy;
using VideoDenoise.Formats.Raw;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Tiff;

namespace VideoDenoise.Formats.Images;

/// <summary>The formats whose files can be a clip alone, or one frame each of a folder or a numbered pattern.</summary>
internal static class ImageFormats
{
    public static FileFormat Tiff { get; } = new("a TIFF", [".tif", ".tiff", ".btf", ".tf8"], TiffSource.Open)
    {
        Recognises = start => start is [(byte)'I', (byte)'I', TiffFile.ClassicVersion or TiffFile.BigVersion, 0, ..]
            or [(byte)'M', (byte)'M', 0, TiffFile.ClassicVersion or TiffFile.BigVersion, ..],
        Create = request => Create(request, upright =>
            upright.Encoding.Codec is null ? new TiffSink(upright) : new DeflateSink(upright)),
        OwnCodec = DeflateEncoder.Codec,
        Keeps = path => MetadataKinds.AxisNames | MetadataKinds.PixelSize
            | (OmeWriter.Names(path) ? MetadataKinds.ChannelNames : MetadataKinds.AnyUnit | MetadataKinds.ValueScale),
        TakesAnySamples = true,
        TakesLayers = true,
    };

    public static FileFormat MetaMorph { get; } =
        new("a MetaMorph stack", [".stk"], TiffSource.Open) { NameDecides = true, SavedAs = ".tif" };

    public static FileFormat Fits { get; } = new(FitsSource.Kind, [".fits", ".fit", ".fts"], FitsSource.Open)
    {
        Recognises = start => start.StartsWith(FitsSource.Signature),
        Create = request => Create(request, upright => new RawSink(upright, it => new FitsEncoder(it))),
        Keeps = _ => MetadataKinds.AxisNames | MetadataKinds.ValueScale | MetadataKinds.FitsCards,
        TakesAnySamples = true,
        TakesLayers = true,
    };

    // Known by name alone: a stream such as Motion JPEG starts as a still does, and would be cut to one frame.
    public static FileFormat Still { get; } =
        new("an image", [".png", ".jpg", ".jpeg", ".bmp", ".webp", ".pgm", ".ppm", ".pnm"], StillSource.Open)
        {
            Create = request => Create(request, upright => new StillSink(upright)),
        };

    public static bool IsTiff(string path) => Tiff.Names(path);

    public static bool IsImage(string path) => Tiff.Names(path) || Fits.Names(path) || Still.Names(path);

    /// <summary>Null unless the name is a folder or a pattern. A file whose name looks like one is that file.</summary>
    public static IFrameSource? TryOpenSequence(SourceRequest request)
    {
        if (Directory.Exists(request.Path))
        {
            return StackFolder.TryOpen(request, ImageList.Tiffs(request.Path))
                ?? (IFrameSource)new SequenceSource(request, null);
        }

        return IsImage(request.Path) && PatternOf(request.Path) is { } pattern
            ? new SequenceSource(request, pattern)
            : null;
    }

    public static NamePattern? PatternOf(string input) => Path.Exists(input) ? null : NamePattern.Parse(input);

    /// <summary>Whether a file holds several frames or layers. Null if it cannot be read.</summary>
    public static bool? IsStack(string image)
    {
        try
        {
            using IndexedSource? source = Still.Names(image) ? null : OpenFile(new(image, _ => { }));
            return source?.Info.FrameCount * source?.Info.Axes.Layers > 1;
        }
        catch (DenoiseException)
        {
            return null;
        }
    }

    public static IndexedSource OpenFile(SourceRequest request) =>
        IsTiff(request.Path) ? TiffSource.OpenAlone(request)
        : Fits.Names(request.Path) ? FitsSource.Open(request)
        : StillSource.Open(request);

    private static IFrameSink Create(SinkRequest request, Func<SinkRequest, IFrameSink> createOneFile) =>
        UprightSink.Around(request, upright => NamePattern.Parse(upright.Path) is { } pattern
            ? new SequenceSink(upright, pattern)
            : createOneFile(upright));
}
