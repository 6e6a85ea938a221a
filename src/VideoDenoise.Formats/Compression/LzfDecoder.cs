using System.Runtime.CompilerServices;
using VideoDenoise.Filters.Simd;

namespace VideoDenoise.Formats.Compression;

/// <summary>LZF, which comes with h5py: runs of up to 32 literals, and copies from up to 8 KiB back.</summary>
internal static class LzfDecoder
{
    /// <summary>Gives the count of bytes. Data that is not LZF, or does not fit, throws as an index does.</summary>
    [MethodImpl(Jit.Hot)]
    public static int Decode(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        const int LongCopy = 7, ShortestCopy = 2;
        int written = 0;
        for (int read = 0; read < packed.Length;)
        {
            int control = packed[read++], length = control >> 5, low = control & 31;
            if (length == 0)
            {
                packed.Slice(read, low + 1).CopyTo(target[written..]);
                (read, written) = (read + low + 1, written + low + 1);
                continue;
            }

            length += ShortestCopy + (length == LongCopy ? packed[read++] : 0);
            int distance = (low << 8 | packed[read++]) + 1;
            for (int end = written + length; written < end; written++)
            {
                target[written] = target[written - distance];
            }
        }

        return written;
    }
}
