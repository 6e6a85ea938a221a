using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Tiff;

namespace VideoDenoise.Formats.Images;

/// <summary>Opens stills, TIFF stacks, and folders and numbered patterns of images.</summary>
internal static class ImageFormats
{
    public static bool IsTiff(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".tif" or ".tiff" or ".btf" or ".tf8";

    public static bool IsImage(string path) =>
        IsTiff(path) || Path.GetExtension(path).ToLowerInvariant() is ".png" or ".jpg" or ".jpeg" or ".bmp" or ".webp"
            or ".pgm" or ".ppm" or ".pnm";

    /// <summary>Null where the name is none of these. A file whose name looks like a pattern is that file.</summary>
    public static IFrameSource? TryOpen(SourceRequest request) =>
        Directory.Exists(request.Path) ? new SequenceSource(request, null)
        : !IsImage(request.Path) ? null
        : !Path.Exists(request.Path) && NamePattern.Parse(request.Path) is { } pattern
            ? new SequenceSource(request, pattern)
        : StillSource.IsAnimated(request.Path) ? null
        : OpenFile(request);

    public static IndexedSource OpenFile(SourceRequest request) =>
        IsTiff(request.Path) ? TiffSource.Open(request) : StillSource.Open(request);

    /// <summary>Null where the name is no image's.</summary>
    public static IFrameSink? TryCreate(SinkRequest request) =>
        !IsImage(request.Path) ? null
        : NamePattern.Parse(request.Path) is { } pattern ? new SequenceSink(request, pattern)
        : IsTiff(request.Path) ? new TiffSink(request)
        : new StillSink(request);
}
