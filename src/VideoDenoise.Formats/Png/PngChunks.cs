using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;

namespace VideoDenoise.Formats.Png;

/// <summary>A PNG is its signature and then chunks: a length, a type, the data, and a checksum of the last two.</summary>
internal static class PngChunks
{
    private const int Overhead = 12;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];

    /// <summary>Whether a file that has been decoded has a chunk of this type.</summary>
    public static bool Has(ReadOnlySpan<byte> file, ReadOnlySpan<byte> type)
    {
        for (long at = Signature.Length; at + Overhead <= file.Length;
            at += Overhead + (long)BinaryPrimitives.ReadUInt32BigEndian(file[(int)at..]))
        {
            if (file[((int)at + 4)..].StartsWith(type))
            {
                return true;
            }
        }

        return false;
    }

    public static void Write(IBufferWriter<byte> target, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        Span<byte> chunk = target.GetSpan(data.Length + Overhead)[..(data.Length + Overhead)];
        BinaryPrimitives.WriteInt32BigEndian(chunk, data.Length);
        type.CopyTo(chunk[4..]);
        data.CopyTo(chunk[8..]);
        BinaryPrimitives.WriteUInt32BigEndian(chunk[^4..], Crc32.HashToUInt32(chunk[4..^4]));
        target.Advance(chunk.Length);
    }
}
