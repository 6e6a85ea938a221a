using System.Numerics;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>
/// The chunk index of a dataset that can grow along one axis, as a recording does (HDF5's file format, appendix C).
/// PureHDF 2.2 misplaces the chunks of a long one, whose blocks have pages, and fails if that axis is not the first.
/// </summary>
internal sealed class ExtensibleArray
{
    // A block's signature, version and kind of element; the checksum that ends a block or a page.
    private const int Prefix = 6, Checksum = 4, MaskBytes = 4;

    private readonly Hdf5File _file;
    private readonly int _elementBytes, _counterBytes, _inIndex, _leastElements, _leastPointers;
    private readonly long _pageElements;
    private readonly ulong _count;
    private readonly long? _index;

    public ExtensibleArray(Hdf5File file, long header)
    {
        _file = file;
        byte[] fields = file.Input.Read(After(header, "EAHD"u8, 0), 6);
        (_elementBytes, _counterBytes, _inIndex) = (fields[0], (fields[1] + 7) / 8, fields[2]);
        (_leastElements, _leastPointers, _pageElements) = (fields[3], fields[4], 1L << fields[5]);

        // The fifth of six statistics is one past the last element that was set.
        long statistics = header + Prefix + fields.Length;
        _count = Number(statistics + 4 * file.LengthBytes, file.LengthBytes);
        _index = Address(statistics + 6 * file.LengthBytes);
    }

    /// <summary>Null for a chunk that was never written. One without filters takes <paramref name="plainBytes"/>.</summary>
    public ChunkPlace? Find(ulong number, long plainBytes)
    {
        if (number >= _count || Element((long)number) is not { } element || Address(element) is not { } offset)
        {
            return null;
        }

        (long size, int sizeBytes) = (element + _file.AddressBytes, _elementBytes - _file.AddressBytes - MaskBytes);
        return sizeBytes <= 0
            ? new(offset, plainBytes)
            : new(offset, (long)Number(size, sizeBytes), (uint)Number(size + sizeBytes, MaskBytes));
    }

    private long? Element(long number)
    {
        if (_index is not { } index)
        {
            return null;
        }

        int address = _file.AddressBytes;
        long elements = After(index, "EAIB"u8, address), rest = number - _inIndex;
        if (rest < 0)
        {
            return elements + number * _elementBytes;
        }

        // Level n has 2^floor(n/2) data blocks, of 2^ceil(n/2) times the least count of elements.
        int level = BitOperations.Log2((ulong)(rest / _leastElements + 1));
        long blocks = 1L << level / 2, length = (long)_leastElements << (level + 1) / 2;
        (long block, long within) = Math.DivRem(rest - ((1L << level) - 1) * _leastElements, length);
        long pages = length > _pageElements ? length / _pageElements : 0, page = within / _pageElements;

        // The index block points to the first levels' data blocks, and then to a block for each further level.
        long pointers = elements + _inIndex * _elementBytes;
        int directLevels = 2 * BitOperations.Log2((uint)_leastPointers);
        if (level < directLevels)
        {
            pointers += address * Enumerable.Range(0, level).Sum(lower => 1L << lower / 2);
        }
        else if (Address(pointers + address * (2L * (_leastPointers - 1) + level - directLevels)) is { } secondary)
        {
            long bitmap = After(secondary, "EASB"u8, address + _counterBytes), bit = block * pages + page;
            if (pages > 0 && (Number(bitmap + bit / 8, 1) & 0x80u >> (int)(bit % 8)) == 0)
            {
                return null;
            }

            pointers = bitmap + blocks * ((pages + 7) / 8);
        }
        else
        {
            return null;
        }

        return Address(pointers + address * block) is { } data
            ? After(data, "EADB"u8, address + _counterBytes) + within * _elementBytes
                + (pages > 0 ? (1 + page) * Checksum : 0)
            : null;
    }

    // Where a block goes on, after its prefix and so many further bytes.
    private long After(long block, ReadOnlySpan<byte> signature, int further) =>
        signature.SequenceEqual(_file.Input.Read(block, signature.Length))
            ? block + Prefix + further
            : throw new InvalidDataException("its index of chunks is damaged");

    private long? Address(long at) => _file.OffsetOf(Number(at, _file.AddressBytes));

    private ulong Number(long at, int bytes)
    {
        Span<byte> number = stackalloc byte[sizeof(ulong)];
        _file.Input.Read(at, number[..bytes]);
        return BitConverter.ToUInt64(number);
    }
}
