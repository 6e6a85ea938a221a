using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Png;

namespace VideoDenoise.Formats.Images;

/// <summary>Keeps our <see cref="Notes"/> in a PNG's text chunk or a JPEG's comment.</summary>
internal static class ImageComment
{
    // A PNG's signature and header chunk; a JPEG's marker and length.
    private const int PngHeader = 33, SegmentFrame = 4;

    private static ReadOnlySpan<byte> Keyword => "videodenoise\0"u8;

    /// <summary>The file with the notes in it. One of another format stays as it is.</summary>
    public static ReadOnlyMemory<byte> Add(ReadOnlyMemory<byte> image, Notes notes)
    {
        byte[] text = [.. Keyword, .. Encoding.ASCII.GetBytes(notes.ToString())];
        if (text.Length == Keyword.Length || text.Length > ushort.MaxValue - 2 || PlaceIn(image.Span) is not { } place)
        {
            return image;
        }

        return (byte[])[.. image.Span[..place], .. IsPng(image.Span) ? Chunk(text) : Segment(text), .. image.Span[place..]];
    }

    public static Notes Read(ReadOnlySpan<byte> image)
    {
        ReadOnlySpan<byte> rest = PlaceIn(image) is { } place ? image[place..] : [];
        (int start, long length) = rest switch
        {
            [_, _, _, _, (byte)'t', (byte)'E', (byte)'X', (byte)'t', ..] =>
                (8, BinaryPrimitives.ReadUInt32BigEndian(rest)),
            [0xFF, 0xFE, _, _, ..] => (SegmentFrame, BinaryPrimitives.ReadUInt16BigEndian(rest[2..]) - 2L),
            _ => (0, 0L),
        };
        ReadOnlySpan<byte> text = rest.Slice(start, (int)Math.Clamp(length, 0, rest.Length - start));
        return Notes.Parse(text.StartsWith(Keyword) ? Encoding.ASCII.GetString(text[Keyword.Length..]) : null);
    }

    private static bool IsPng(ReadOnlySpan<byte> image) => image is [0x89, (byte)'P', (byte)'N', (byte)'G', ..];

    // Just behind the header: in a JPEG, that is the JFIF segment.
    private static int? PlaceIn(ReadOnlySpan<byte> image)
    {
        int? place = IsPng(image) ? PngHeader
            : image is [0xFF, 0xD8, 0xFF, 0xE0, var high, var low, ..] ? SegmentFrame + (high << 8 | low)
            : null;
        return place < image.Length ? place : null;
    }

    private static byte[] Segment(byte[] text) =>
        [0xFF, 0xFE, (byte)((text.Length + 2) >> 8), (byte)(text.Length + 2), .. text];

    private static ReadOnlySpan<byte> Chunk(byte[] text)
    {
        ArrayBufferWriter<byte> chunk = new();
        PngChunks.Write(chunk, "tEXt"u8, text);
        return chunk.WrittenSpan;
    }
}
