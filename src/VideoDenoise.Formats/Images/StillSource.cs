using System.Buffers.Binary;
using OpenCvSharp;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Images;

/// <summary>One image, decoded by OpenCV.</summary>
internal sealed class StillSource : IndexedSource
{
    private readonly Mat _image;

    private StillSource(SourceRequest request, InputFile file) : base(request)
    {
        byte[] bytes = file.Length <= 2 * Limits.FrameBytes - 64
            ? file.Read(0, (int)file.Length)
            : throw new InvalidDataException("it is larger than any image");
        Check(bytes);
        RequireDecoder(request.Path);
        (_image, IsPatched) = Decode(bytes);
        if (IsPatched)
        {
            request.Warn(Patched(Name));
        }

        try
        {
            FrameFormat format = Limits.Check(Name, FormatOf(_image));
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
    public bool IsPatched { get; }

    public static string Patched(string path) =>
        $"'{path}' has faults in its compressed data, so part of the picture may be wrong. Copy it again.";

    public static StillSource Open(SourceRequest request) => InputFile.Open(request.Path, "an image", file =>
    {
        using (file)
        {
            return new StillSource(request, file);
        }
    });

    public static void RequireDecoder(string path) => OpenCvLibrary.Require($"Reading '{path}'", "TIFF needs none.");

    /// <summary>Whether a file is an animated PNG, which says so before its first pixels.</summary>
    public static bool IsAnimated(string path)
    {
        using InputFile file = new(path);
        ReadOnlySpan<byte> start = file.Read(0, (int)Math.Min(file.Length, 1 << 16));
        return start.StartsWith(PngSignature) && start.IndexOf("\0\0\0\bacTL"u8) is >= 0 and int at
            && !(start.IndexOf("IDAT"u8) is >= 0 and int pixels && pixels < at);
    }

    private static ReadOnlySpan<byte> PngSignature => [0x89, (byte)'P', (byte)'N', (byte)'G'];

    private static ReadOnlySpan<byte> JpegStart => [0xFF, 0xD8];

    public override void ReadFrame(long index, Picture picture) => Mats.Split(_image, picture);

    public override void Dispose() => _image.Dispose();

    private static (Mat, bool) Decode(byte[] bytes)
    {
        try
        {
            return QuietDecoder.Decode(bytes, ImreadModes.Unchanged);
        }
        catch (OpenCVException error)
        {
            throw new InvalidDataException("it is damaged, or too large", error);
        }
    }

    private static FrameFormat FormatOf(Mat image)
    {
        if (image.Empty())
        {
            throw new InvalidDataException("it is damaged, or no image");
        }

        return image.Depth() == MatType.CV_8U || image.Depth() == MatType.CV_16U
            ? Mats.FormatOf(image)
            : throw new InvalidDataException("its samples are not 8- or 16-bit integers");
    }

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

    // What OpenCV would pass over in silence, or allocate for. A phone may put a video (ftyp) after its JPEG.
    private void Check(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            throw new InvalidDataException("it is empty");
        }

        ReadOnlySpan<byte> scanStart = [0xFF, 0xDA], jpegEnd = [0xFF, 0xD9];
        if (bytes.StartsWith(PngSignature) && bytes.Length >= 24)
        {
            Limits.CheckSize(Name, BinaryPrimitives.ReadUInt32BigEndian(bytes[16..]),
                BinaryPrimitives.ReadUInt32BigEndian(bytes[20..]));
        }

        if ((bytes.StartsWith(PngSignature) && bytes.LastIndexOf("IEND"u8) < 0)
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
