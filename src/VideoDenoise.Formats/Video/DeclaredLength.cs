using System.Buffers.Binary;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Video;

/// <summary>Tells a video file that was cut, from the sizes of its outermost elements alone.</summary>
internal static class DeclaredLength
{
    private const int LongestHeader = 16;

    /// <summary>Whether the last element ends where the file does.</summary>
    public static bool IsMet(string path, Container container)
    {
        using InputFile file = new(path);
        Span<byte> header = stackalloc byte[LongestHeader];
        long offset = 0;
        while (offset < file.Length)
        {
            header.Clear();
            file.Read(offset, header[..(int)Math.Min(LongestHeader, file.Length - offset)]);
            long size = container.IsQuickTime ? OfBox(header)
                : container == Container.Avi ? OfChunk(header)
                : OfElement(header);
            if (size <= 0 || !file.Holds(offset, size))
            {
                return false;
            }

            offset += size;
        }

        return true;
    }

    private static long OfBox(ReadOnlySpan<byte> header) => BinaryPrimitives.ReadUInt32BigEndian(header) switch
    {
        1 => BinaryPrimitives.ReadInt64BigEndian(header[8..]),
        var size => size,
    };

    private static long OfChunk(ReadOnlySpan<byte> header) =>
        8 + ((BinaryPrimitives.ReadUInt32LittleEndian(header[4..]) + 1L) & ~1);

    // A name of four bytes, and a size whose leading zeros tell its own length.
    private static long OfElement(ReadOnlySpan<byte> header)
    {
        int bytes = byte.LeadingZeroCount(header[4]) + 1;
        ulong size = BinaryPrimitives.ReadUInt64BigEndian(header[4..]) << bytes >> (64 - 7 * bytes);
        return bytes > 8 ? 0 : 4 + bytes + (long)size;
    }
}
