using System.Buffers.Binary;

namespace VideoDenoise.Formats.Images;

/// <summary>
/// A BMP as cameras save it: a byte a pixel, with a palette in which each is its own grey. Its rows are only copied,
/// where a general codec looks up every pixel.
/// </summary>
internal sealed class GreyBmp(byte[] file) : StillPixels
{
    private const int FileHeader = 14, InfoHeader = 40, Greys = 256, Start = FileHeader + InfoHeader + 4 * Greys;
    private const int LengthAt = 2, StartAt = 10, WidthAt = 18, HeightAt = 22, KindAt = 26, CompressionAt = 30;

    // One plane, of 8 bits.
    private const int Kind = 1 | 8 << 16;

    private static readonly byte[] Palette =
        [.. Enumerable.Range(0, Greys).SelectMany(grey => (byte[])[(byte)grey, (byte)grey, (byte)grey, 0])];

    public override FrameFormat Format { get; } = new(Field(file, WidthAt), Field(file, HeightAt), Layout.Grey);

    /// <summary>Whether a BMP is such a one, whole, and with its last row first, as is usual.</summary>
    public static bool Recognises(byte[] file) => file.Length > Start
        && (Field(file, StartAt), Field(file, FileHeader), Field(file, KindAt), Field(file, CompressionAt))
            is (Start, InfoHeader, Kind, 0)
        && file.AsSpan(FileHeader + InfoHeader).StartsWith(Palette)
        && (Field(file, WidthAt), Field(file, HeightAt)) is ( > 0 and <= Limits.FrameSide and int width, > 0 and int height)
        && (long)StrideOf(width) * height <= file.Length - Start;

    public static byte[] Encode(Picture picture)
    {
        (int width, int height) = (picture.Format.Width, picture.Format.Height);
        byte[] file = new byte[Start + StrideOf(width) * height];
        "BM"u8.CopyTo(file);
        (int At, int Value)[] fields =
        [
            (LengthAt, file.Length), (StartAt, Start), (FileHeader, InfoHeader), (WidthAt, width), (HeightAt, height),
            (KindAt, Kind),
        ];
        Array.ForEach(fields, field => BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(field.At), field.Value));
        Palette.CopyTo(file, FileHeader + InfoHeader);
        for (int y = 0; y < height; y++)
        {
            picture.RowBytes(0, y).CopyTo(Row(file, picture.Format, y));
        }

        return file;
    }

    public override void CopyTo(Picture picture)
    {
        for (int y = 0; y < Format.Height; y++)
        {
            Row(file, Format, y).CopyTo(picture.RowBytes(0, y));
        }
    }

    public override void Dispose()
    {
        // It holds only the file's bytes.
    }

    private static int Field(byte[] file, int at) => BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(at));

    private static int StrideOf(int width) => (width + 3) / 4 * 4;

    private static Span<byte> Row(byte[] file, FrameFormat format, int y) =>
        file.AsSpan(Start + (format.Height - 1 - y) * StrideOf(format.Width), format.Width);
}
