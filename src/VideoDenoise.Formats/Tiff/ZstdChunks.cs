using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using VideoDenoise.Filters.Simd;
using VideoDenoise.Formats.Compression;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Tiff;

/// <summary>Expands strips and tiles of Zstandard, which LibTiff.NET lacks, and undoes their predictor.</summary>
/// <param name="samples">As the file stores them.</param>
/// <param name="channels">How many a pixel has within a strip or a tile.</param>
/// <param name="rowBytes">Of a strip or a tile.</param>
/// <param name="predictor">TIFF's code for it.</param>
internal sealed class ZstdChunks(StoredType samples, int channels, int rowBytes, long predictor)
{
    public const int NoPredictor = 1, Differences = 2, FloatDifferences = 3;

    /// <summary>Fills the start of <paramref name="buffer"/>, in this machine's byte order.</summary>
    public void Read(InputFile file, long offset, long size, Span<byte> buffer, int bytes)
    {
        file.Require(offset, size);
        byte[] packed = ArrayPool<byte>.Shared.Rent((int)Math.Min(size, bytes + bytes / 8 + 4096L));
        int length = (int)Math.Min(size, packed.Length);
        file.Read(offset, packed.AsSpan(0, length));
        if (Zstandard.Decode(packed.AsSpan(0, length), buffer) < bytes)
        {
            throw new InvalidDataException("its compressed pixels are spoilt (there are too few)");
        }

        for (int at = 0; at < bytes; at += rowBytes)
        {
            Restore(buffer.Slice(at, rowBytes));
        }

        ArrayPool<byte>.Shared.Return(packed);
    }

    private void Restore(Span<byte> row)
    {
        if (predictor == FloatDifferences)
        {
            RestoreFloats(row);
            return;
        }

        samples.Reorder(row);
        switch (predictor == Differences ? samples.Bytes : 0)
        {
            case sizeof(byte): Accumulate<byte>(row); break;
            case sizeof(ushort): Accumulate<ushort>(row); break;
            case sizeof(uint): Accumulate<uint>(row); break;
            case sizeof(ulong): Accumulate<ulong>(row); break;
        }
    }

    // Adobe's TIFF Technical Note 3: a row holds its samples' highest bytes, then their next, all as differences.
    [MethodImpl(Jit.Hot)]
    private void RestoreFloats(Span<byte> row)
    {
        Accumulate<byte>(row);
        byte[] planes = ArrayPool<byte>.Shared.Rent(row.Length);
        row.CopyTo(planes);
        int size = samples.Bytes, count = row.Length / size;
        for (int rank = 0; rank < size; rank++)
        {
            for (int i = 0; i < count; i++)
            {
                row[i * size + size - 1 - rank] = planes[rank * count + i];
            }
        }

        ArrayPool<byte>.Shared.Return(planes);
    }

    [MethodImpl(Jit.Hot)]
    private void Accumulate<T>(Span<byte> row) where T : unmanaged, INumberBase<T>
    {
        Span<T> values = MemoryMarshal.Cast<byte, T>(row);
        for (int i = channels; i < values.Length; i++)
        {
            values[i] += values[i - channels];
        }
    }
}
