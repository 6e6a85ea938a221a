using System.IO.Compression;
using System.Numerics;
using System.Runtime.CompilerServices;
using PureHDF.Filters;
using PureHDF.VOL.Native;
using VideoDenoise.Filters.Simd;
using VideoDenoise.Formats.Compression;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>
/// Undoes a dataset's filters. PureHDF 2.2's own pipeline skips the wrong filter of a chunk that left one out,
/// inflates without a limit, and allocates for each chunk.
/// </summary>
internal sealed class ChunkFilters
{
    private const ushort Deflate = 1, Shuffle = 2, Fletcher32 = 3, Lzf = 32000, Zstd = 32015;

    // Room for a checksum, and to notice a chunk that is too long.
    private const int Spare = 8;

    private readonly (ushort Id, uint[] Parameters)[] _filters;
    private readonly int _sampleBytes;
    private byte[] _stored = [], _expanded = [], _unshuffled = [];

    public ChunkFilters(string file, NativeDataset dataset)
    {
        object[] filters = [.. (dataset.MemberOrNull("InternalFilterPipeline")?.Member("FilterDescriptions")).Items()];
        _filters = Array.ConvertAll(filters, each =>
            (each.Member<ushort>("Identifier"), each.Member<uint[]>("ClientData")));
        _sampleBytes = dataset.Type.Size;
        if (Array.FindIndex(_filters, each => each.Id is not (Deflate or Shuffle or Fletcher32 or Lzf or Zstd))
            is >= 0 and int lacking)
        {
            throw new DenoiseException($"'{file}' needs the HDF5 filter {NameOf(_filters[lacking].Id)}, which is not "
                + "read. Save it again with gzip, LZF, Zstandard or no compression, as h5repack -f GZIP=1 does.");
        }
    }

    /// <summary>A chunk of <paramref name="bytes"/>, which lasts until the next call.</summary>
    public ReadOnlyMemory<byte> Read(InputFile file, ChunkPlace place, int bytes)
    {
        file.Require(place.Offset, place.Bytes);
        if (place.Bytes > 2L * bytes + 4096 || place.Bytes > Array.MaxLength)
        {
            throw Spoilt();
        }

        Memory<byte> chunk = Room(ref _stored, (int)place.Bytes);
        file.Read(place.Offset, chunk.Span);
        for (int i = _filters.Length - 1; i >= 0; i--)
        {
            chunk = (place.SkippedFilters >> i & 1) == 1
                ? chunk
                : Undo(_filters[i].Id, _filters[i].Parameters, chunk, bytes);
        }

        return chunk.Length == bytes ? chunk : throw Spoilt();
    }

    // The numbers are those of the HDF Group's registry.
    private static string NameOf(ushort id) => id switch
    {
        4 => "SZIP",
        5 => "N-bit",
        6 => "scale-offset",
        307 => "bzip2",
        32001 => "Blosc",
        32004 => "LZ4",
        32008 => "bitshuffle",
        32013 => "ZFP",
        32026 => "Blosc2",
        _ => $"number {id}",
    };

    private static Memory<byte> Room(ref byte[] buffer, int bytes)
    {
        buffer = buffer.Length < bytes ? GC.AllocateUninitializedArray<byte>(bytes) : buffer;
        return buffer.AsMemory(0, bytes);
    }

    private static InvalidDataException Spoilt(Exception? cause = null) => new("a chunk of it is spoilt", cause);

    private static unsafe int Inflate(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        fixed (byte* start = packed)
        {
            using ZLibStream zlib = new(new UnmanagedMemoryStream(start, packed.Length), CompressionMode.Decompress);
            return zlib.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);
        }
    }

    private Memory<byte> Undo(ushort filter, uint[] parameters, Memory<byte> chunk, int bytes)
    {
        try
        {
            return filter switch
            {
                Fletcher32 => new Fletcher32Filter().Filter(new(H5FilterFlags.Decompress, parameters, bytes, chunk)),
                Shuffle => parameters[0] == _sampleBytes ? Unshuffle(chunk.Span) : throw Spoilt(),
                _ => Expand(filter, chunk.Span, bytes),
            };
        }
        catch (Exception error) when (error is InvalidDataException || Hdf5File.IsFault(error))
        {
            throw Spoilt(error);
        }
    }

    // Shuffled, a chunk holds each sample's first byte, then each one's second, and so on.
    [MethodImpl(Jit.Hot)]
    private Memory<byte> Unshuffle(ReadOnlySpan<byte> planes)
    {
        planes = planes.Overlaps(_unshuffled) ? planes.ToArray() : planes;
        Memory<byte> chunk = Room(ref _unshuffled, planes.Length);
        Span<byte> samples = chunk.Span;
        int size = _sampleBytes, count = planes.Length / size, done = 0;
        for (; size == 2 && done + Vector<byte>.Count <= count; done += Vector<byte>.Count)
        {
            Vector.Widen(new Vector<byte>(planes[done..]), out Vector<ushort> low, out Vector<ushort> nextLow);
            Vector.Widen(new Vector<byte>(planes[(count + done)..]), out Vector<ushort> high, out Vector<ushort> nextHigh);
            (low | high << 8).CopyTo(samples[(2 * done)..]);
            (nextLow | nextHigh << 8).CopyTo(samples[(2 * done + Vector<byte>.Count)..]);
        }

        for (int rank = 0; rank < size; rank++)
        {
            for (int i = done; i < count; i++)
            {
                samples[i * size + rank] = planes[rank * count + i];
            }
        }

        planes[(count * size)..].CopyTo(samples[(count * size)..]);
        return chunk;
    }

    private Memory<byte> Expand(ushort filter, ReadOnlySpan<byte> packed, int bytes)
    {
        packed = packed.Overlaps(_expanded) ? packed.ToArray() : packed;
        Memory<byte> target = Room(ref _expanded, bytes + Spare);
        return target[..(filter switch
        {
            Deflate => Inflate(packed, target.Span),
            Lzf => LzfDecoder.Decode(packed, target.Span),
            _ => Zstandard.Decode(packed, target.Span),
        })];
    }
}
