using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Png;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Images;

/// <summary>One image.</summary>
internal sealed class StillSource : IndexedSource
{
    private readonly StillPixels _image;

    private StillSource(SourceRequest request, InputFile file) : base(request)
    {
        byte[] bytes = file.Length <= 2 * Limits.FrameBytes - 64
            ? file.Read(0, (int)file.Length)
            : throw new InvalidDataException("it is larger than any image");
        Check(bytes);
        _image = StillPixels.Decode(Name, bytes);
        if (IsPatched)
        {
            request.Warn(Patched(Name));
        }

        try
        {
            FrameFormat format = Limits.Check(Name, _image.Format);
            ClipDetails details = new()
            {
                Kind = "Image",
                Orientation = ExifOrientation(bytes),
                History = ImageComment.Read(bytes).History,
            };
            Info = new(format, AssumedRate) { RateIsKnown = false, FrameCount = 1, Details = details };
        }
        catch
        {
            _image.Dispose();
            throw;
        }
    }

    public override ClipInfo Info { get; }

    public override long Stored => 1;

    /// <summary>Whether its decoder met faults, and went on.</summary>
    public bool IsPatched => _image.IsPatched;

    public static string Patched(string path) =>
        $"'{path}' has faults in its compressed data, so part of the picture may be wrong. Copy it again.";

    public static StillSource Open(SourceRequest request) => InputFile.Open(request.Path, "an image", file =>
    {
        using (file)
        {
            return new StillSource(request, file);
        }
    });

    /// <summary>Whether a file is an animated PNG, which says so before its first pixels.</summary>
    public static bool IsAnimated(string path)
    {
        using InputFile file = new(path);
        ReadOnlySpan<byte> start = file.Read(0, (int)Math.Min(file.Length, 1 << 16));
        return start.StartsWith(PngChunks.Signature) && start.IndexOf("\0\0\0\bacTL"u8) is >= 0 and int at
            && !(start.IndexOf("IDAT"u8) is >= 0 and int pixels && pixels < at);
    }

    private static ReadOnlySpan<byte> JpegStart => [0xFF, 0xD8];

    public override void ReadFrame(long index, Picture picture) => _image.CopyTo(picture);

    public override void Dispose() => _image.Dispose();

    // The orientation entry of a JPEG's first Exif directory: tag 274, one short, in either byte order.
    private static Orientation ExifOrientation(ReadOnlySpan<byte> bytes)
    {
        const int SearchedBytes = 512;
        ReadOnlySpan<byte> start = bytes.StartsWith(JpegStart) ? bytes[..Math.Min(bytes.Length, 1 << 16)] : [];
        ReadOnlySpan<byte> exif = start.IndexOf("Exif\0\0"u8) is >= 0 and int at
            ? start[at..Math.Min(at + SearchedBytes, start.Length)]
            : [];
        ReadOnlySpan<byte> entry = exif is [_, _, _, _, _, _, (byte)'M', ..]
            ? [1, 0x12, 0, 3, 0, 0, 0, 1, 0]
            : [0x12, 1, 3, 0, 1, 0, 0, 0];
        return exif.IndexOf(entry) is >= 0 and int found && found + entry.Length < exif.Length
            ? Orientation.FromExif(exif[found + entry.Length])
            : default;
    }

    // What a decoder would pass over in silence. A phone may put a video (ftyp) after its JPEG.
    private void Check(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            throw new InvalidDataException("it is empty");
        }

        ReadOnlySpan<byte> scanStart = [0xFF, 0xDA], jpegEnd = [0xFF, 0xD9];
        if ((bytes.StartsWith(PngChunks.Signature) && bytes.LastIndexOf("IEND"u8) < 0)
            || (bytes.StartsWith(JpegStart) && bytes.LastIndexOf(jpegEnd) <= bytes.LastIndexOf(scanStart)
                && bytes.IndexOf("ftyp"u8) < 0))
        {
            throw new InvalidDataException("the file ends too early");
        }

        if (bytes.StartsWith("RIFF"u8) && bytes[..Math.Min(bytes.Length, 64)].IndexOf("ANIM"u8) >= 0)
        {
            throw new DenoiseException(
                $"'{Name}' is an animated WebP, which cannot be read. Save its frames as separate images.");
        }
    }
}
