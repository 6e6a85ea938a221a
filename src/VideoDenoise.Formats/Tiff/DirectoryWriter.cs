using System.Text;

namespace VideoDenoise.Formats.Tiff;

/// <summary>Lays out one little-endian directory, with the values that do not fit in it just behind.</summary>
internal sealed class DirectoryWriter(bool isBig)
{
    private readonly SortedList<TiffTag, (TiffType Type, long Count, byte[] Bytes)> _entries = [];

    public int Length =>
        TableBytes + _entries.Values.Sum(entry => entry.Bytes.Length > OffsetBytes ? Even(entry.Bytes.Length) : 0);

    private int OffsetBytes => isBig ? 8 : 4;

    private int TableBytes => (isBig ? 8 : 2) + _entries.Count * (4 + 2 * OffsetBytes) + OffsetBytes;

    /// <summary>The file's first 16 bytes.</summary>
    public static byte[] Header(bool isBig, long firstDirectory)
    {
        byte[] header = isBig
            ? [(byte)'I', (byte)'I', TiffFile.BigVersion, 0, 8, .. new byte[11]]
            : [(byte)'I', (byte)'I', TiffFile.ClassicVersion, .. new byte[13]];
        int offsetBytes = isBig ? 8 : 4;
        Put(header, offsetBytes, firstDirectory, offsetBytes);
        return header;
    }

    /// <summary>The same entries in a BigTIFF's directory.</summary>
    public DirectoryWriter ToBig()
    {
        DirectoryWriter big = new(isBig: true);
        foreach (var (tag, entry) in _entries)
        {
            big._entries[tag] = entry;
        }

        return big;
    }

    public void Set(TiffTag tag, TiffType type, params ReadOnlySpan<long> numbers)
    {
        int size = type switch { TiffType.Short => 2, TiffType.Long8 => 8, _ => 4 };
        byte[] bytes = new byte[size * numbers.Length];
        for (int i = 0; i < numbers.Length; i++)
        {
            Put(bytes, i * size, numbers[i], size);
        }

        _entries[tag] = (type, type == TiffType.Ratio ? numbers.Length / 2 : numbers.Length, bytes);
    }

    public void Set(TiffTag tag, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text + '\0');
        _entries[tag] = (TiffType.Text, bytes.Length, bytes);
    }

    /// <summary>Fills <see cref="Length"/> zeroed bytes that will stand at <paramref name="offset"/>.</summary>
    public void Write(Span<byte> target, long offset, long next)
    {
        int at = Put(target, 0, _entries.Count, isBig ? 8 : 2);
        int spill = TableBytes;
        foreach ((TiffTag tag, (TiffType type, long count, byte[] bytes)) in _entries)
        {
            at = Put(target, at, (long)tag, 2);
            at = Put(target, at, (long)type, 2);
            at = Put(target, at, count, OffsetBytes);
            if (bytes.Length <= OffsetBytes)
            {
                bytes.CopyTo(target[at..]);
            }
            else
            {
                Put(target, at, offset + spill, OffsetBytes);
                bytes.CopyTo(target[spill..]);
                spill += Even(bytes.Length);
            }

            at += OffsetBytes;
        }

        Put(target, at, next, OffsetBytes);
    }

    private static int Even(int length) => (length + 1) & ~1;

    private static int Put(Span<byte> target, int at, long number, int size)
    {
        for (int i = 0; i < size; i++)
        {
            target[at++] = (byte)(number >> 8 * i);
        }

        return at;
    }
}
