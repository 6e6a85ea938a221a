using PureHDF;
using PureHDF.VOL.Native;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>A dataset's samples as a grid of chunks. One that is stored in one piece is given a grid too.</summary>
internal abstract class Storage(long[] sizes, long[] chunk)
{
    /// <summary>The dataset's, slowest first.</summary>
    public long[] Sizes => sizes;

    /// <summary>The sizes of a chunk.</summary>
    public long[] Chunk => chunk;

    /// <summary>Whether a chunk that was never written has been read, as the dataset's fill value.</summary>
    public bool HasFilled { get; protected set; }

    /// <summary>Chunks of a dataset in one piece are single steps along the axes before <paramref name="inner"/>.</summary>
    public static Storage Of(Hdf5File file, NativeDataset dataset, int inner)
    {
        bool isVirtual = dataset.Layout.Class == H5DataLayoutClass.VirtualStorage;
        if (isVirtual || dataset.MemberOrNull("InternalExternalFileList") is not null)
        {
            throw new DenoiseException($"'{file.Input.Name}' does not hold the samples of '{dataset.Name}' itself: "
                + $"that is {(isVirtual ? "a virtual dataset" : "stored externally")}, and other files are not followed. "
                + "Name them, or gather them with: h5repack -l CONTI INPUT whole.h5");
        }

        long[] sizes = SizesOf(dataset);
        object layout = dataset.Member("InternalDataLayout");
        bool isOld = layout.Is("DataLayoutMessage12");
        object place = isOld ? layout : layout.Member("Properties");
        long bytes = Product(sizes, dataset.Type.Size);
        long? offset = file.OffsetOf(place.Member<ulong>("Address"));
        return dataset.Layout.Class switch
        {
            H5DataLayoutClass.Chunked => new Chunked(file, dataset, place)
            {
                FiltersEdges = !place.Is("ChunkedStoragePropertyDescription4") || (place.Member<byte>("Flags") & 1) == 0,
            },
            H5DataLayoutClass.Compact when place.Member<byte[]>(isOld ? "CompactData" : "Data") is var data
                && data.Length == bytes => new Compact(sizes, data),
            H5DataLayoutClass.Contiguous when isOld || place.Member<ulong>("Size") == (ulong)bytes =>
                new Contiguous(file.Input, offset, sizes, dataset.Type.Size, inner),
            _ => throw new InvalidDataException("a dataset's sizes do not match its storage"),
        };
    }

    public static long[] SizesOf(NativeDataset dataset) =>
        Array.ConvertAll(dataset.Space.Dimensions, long.CreateSaturating);

    /// <summary>Whether a chunk was written, and lies within the file.</summary>
    public abstract bool Holds(ReadOnlySpan<long> place);

    /// <summary>A chunk's stored samples, which last until the next call.</summary>
    public abstract ReadOnlyMemory<byte> Read(ReadOnlySpan<long> place);

    /// <summary>Whether every chunk before one that it holds is held too.</summary>
    public virtual bool IsGapless => true;

    private static long Product(IEnumerable<long> sizes, int bytes) =>
        Axis.Count(sizes.Append(bytes).Select(size => new Axis(Axis.Unnamed, size)));

    private sealed class Compact(long[] sizes, byte[] data) : Storage(sizes, sizes)
    {
        public override bool Holds(ReadOnlySpan<long> place) => true;

        public override ReadOnlyMemory<byte> Read(ReadOnlySpan<long> place) => data;
    }

    private sealed class Contiguous(InputFile file, long? offset, long[] sizes, int sampleBytes, int inner)
        : Storage(sizes, Grid(sizes, sampleBytes, inner))
    {
        private const int MostBytes = 1 << 20;

        private byte[]? _buffer;

        public override bool Holds(ReadOnlySpan<long> place) => Locate(place) is var (at, bytes) && file.Holds(at, bytes);

        public override ReadOnlyMemory<byte> Read(ReadOnlySpan<long> place)
        {
            (long at, int bytes) = Locate(place) ?? throw new InvalidDataException("its samples were never written");
            file.Read(at, (_buffer ??= new byte[Product(Chunk, sampleBytes)]).AsSpan(0, bytes));
            return _buffer;
        }

        // Whole along the last axes and cut along one, so that each chunk is one run of the file.
        private static long[] Grid(long[] sizes, int sampleBytes, int inner)
        {
            long[] chunk = new long[sizes.Length];
            for (long axis = sizes.Length - 1, room = MostBytes / sampleBytes; axis >= 0; axis--)
            {
                chunk[axis] = axis < inner ? 1 : Math.Max(Math.Min(sizes[axis], room), 1);
                room /= chunk[axis];
            }

            return chunk;
        }

        private (long At, int Bytes)? Locate(ReadOnlySpan<long> place)
        {
            (Int128 first, long count) = (0, 1);
            for (int axis = 0; axis < place.Length; axis++)
            {
                first = first * Sizes[axis] + place[axis] * Chunk[axis];
                count *= Math.Min(Chunk[axis], Sizes[axis] - place[axis] * Chunk[axis]);
            }

            return offset is { } start
                ? (long.CreateSaturating(start + first * sampleBytes), (int)count * sampleBytes)
                : null;
        }
    }

    private sealed class Chunked : Storage
    {
        private readonly InputFile _file;
        private readonly ChunkIndex _index;
        private readonly ChunkFilters _filters;
        private readonly byte[] _fillValue;
        private readonly int _bytes;
        private byte[]? _filled;

        public Chunked(Hdf5File file, NativeDataset dataset, object place)
            : base(SizesOf(dataset), Array.ConvertAll(dataset.Layout.Chunks, long.CreateSaturating))
        {
            long bytes = Product(Chunk, dataset.Type.Size);
            if (Chunk.Length != Sizes.Length || bytes is < 1 or > Limits.FrameBytes)
            {
                throw new InvalidDataException($"its chunks are empty, or past the limit of {Limits.FrameBytes >> 20} MiB");
            }

            // Searching for those that were written must come to an end.
            long chunks = Product(Sizes.Zip(Chunk, (size, step) => (size - 1) / step + 1), 1);
            if (chunks > file.Input.Length
                || dataset.Space.Dimensions.Zip(dataset.Space.MaxDimensions).Any(size => size.First > size.Second))
            {
                throw new InvalidDataException($"it claims {chunks} chunks, more than it has room for");
            }

            (_file, _bytes) = (file.Input, (int)bytes);
            _filters = new(file.Input.Name, dataset);
            _index = new(file, dataset, place, bytes);
            _fillValue = dataset.FillValue.Value is [_, ..] value ? value : [0];
        }

        /// <summary>False where chunks that reach past the dataset's edge are stored as they are.</summary>
        public bool FiltersEdges { get; init; }

        public override bool IsGapless => false;

        public override bool Holds(ReadOnlySpan<long> place)
        {
            try
            {
                return _index.Find(place) is { } found && _file.Holds(found.Offset, found.Bytes);
            }
            catch (InvalidDataException)
            {
                return false;
            }
        }

        public override ReadOnlyMemory<byte> Read(ReadOnlySpan<long> place)
        {
            if (_index.Find(place) is not { } found)
            {
                HasFilled = true;
                return _filled ??= Filled();
            }

            for (int axis = 0; !FiltersEdges && axis < place.Length; axis++)
            {
                found = (place[axis] + 1) * Chunk[axis] > Sizes[axis] ? found with { SkippedFilters = ~0u } : found;
            }

            return _filters.Read(_file, found, _bytes);
        }

        private byte[] Filled()
        {
            byte[] chunk = new byte[_bytes];
            for (int i = 0; i < chunk.Length; i++)
            {
                chunk[i] = _fillValue[i % _fillValue.Length];
            }

            return chunk;
        }
    }
}
