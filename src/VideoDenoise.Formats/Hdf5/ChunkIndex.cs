using PureHDF.VOL.Native;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>Where a chunk lies, with a bit for each filter that it did not pass through.</summary>
internal readonly record struct ChunkPlace(long Offset, long Bytes, uint SkippedFilters = 0);

/// <summary>Looks a dataset's chunks up.</summary>
internal sealed class ChunkIndex
{
    // PureHDF keeps every node that it has read, so it is started afresh now and then.
    private const int LookupsKept = 1 << 10;

    private readonly Hdf5File _file;
    private readonly NativeDataset _dataset;
    private readonly long _chunkBytes;
    private readonly bool _isEmpty;
    private readonly ExtensibleArray? _extensible;

    // The axes by which chunks are numbered, slowest first, each with its count of chunks.
    private readonly (int Axis, ulong Count)[] _numbering;
    private object? _index;
    private long _lookups;

    /// <summary>
    /// <paramref name="place"/> is the part of the dataset's layout that has the index's kind and address.
    /// </summary>
    public ChunkIndex(Hdf5File file, NativeDataset dataset, object place, long chunkBytes)
    {
        (_file, _dataset, _chunkBytes) = (file, dataset, chunkBytes);
        long? offset = file.OffsetOf(place.Member<ulong>("Address"));
        object? kind = place.Is("ChunkedStoragePropertyDescription4") ? place.Member("IndexingInformation") : null;
        bool isExtensible = kind.Is("ExtensibleArrayIndexingInformation");
        _isEmpty = offset is null;
        _extensible = isExtensible && offset is { } header ? new(file, header) : null;

        // Arrays number their chunks within the greatest sizes that the dataset may grow to, and an axis without a
        // limit comes first. PureHDF 2.2 takes the present sizes, and so finds the wrong chunks.
        bool isArray = isExtensible || kind.Is("FixedArrayIndexingInformation") || kind.Is("ImplicitIndexingInformation");
        _numbering =
        [
            .. (isArray ? dataset.Space.MaxDimensions : dataset.Space.Dimensions).Index()
                .OrderBy(size => size.Item != ulong.MaxValue)
                .Select(size => (size.Index, (size.Item - 1) / dataset.Layout.Chunks[size.Index] + 1)),
        ];
    }

    /// <summary>Null for a chunk that was never written.</summary>
    public ChunkPlace? Find(ReadOnlySpan<long> chunk)
    {
        ulong number = 0;
        foreach ((int axis, ulong count) in _numbering)
        {
            number = number * count + (ulong)chunk[axis];
        }

        try
        {
            return _isEmpty ? null : _extensible is null ? Ask(number) : _extensible.Find(number, _chunkBytes);
        }
        catch (Exception error) when (Hdf5File.IsFault(error))
        {
            throw Hdf5File.Fault(error);
        }
    }

    private ChunkPlace? Ask(ulong number)
    {
        _index = _index is null || ++_lookups % LookupsKept == 0 ? Open() : _index;
        object found = _index.Call("GetReadChunkInfo", number)!;
        return _file.OffsetOf(found.Member<ulong>("Address")) is { } offset
            ? new(offset, long.CreateSaturating(found.Member<ulong>("Size")), found.Member<uint>("FilterMask"))
            : null;
    }

    private object Open()
    {
        string[] parts = ["Dataspace", "DataType", "DataLayout", "FillValue", "FilterPipeline", "ExternalFileList"];
        object?[] messages = Array.ConvertAll(parts, part => _dataset.MemberOrNull($"Internal{part}"));
        object index = Internals.TypeOf("H5D_Chunk").Call("Create", _dataset.Member("Context"), null,
            Internals.New("DatasetInfo", messages), default(H5DatasetAccess), default(H5DatasetCreation))!;
        index.Call("Initialize");
        return index;
    }
}
