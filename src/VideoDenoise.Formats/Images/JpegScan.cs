using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using VideoDenoise.Filters.Simd;

namespace VideoDenoise.Formats.Images;

/// <summary>
/// Finds whether a sequential JPEG's data ends where its blocks do (ITU-T T.81). That is all that tells of damage in
/// a JPEG, and our decoder goes on in silence where it does not.
/// </summary>
internal sealed class JpegScan
{
    private const int Baseline = 0xC0, Extended = 0xC1, Tables = 0xC4, Restarts = 0xDD, Scan = 0xDA, End = 0xD9;
    private const int Coefficients = 64, QuickBits = 11, LongestCode = 16;

    // For each table, by the next bits: the bits that a symbol takes, and above them how many coefficients it covers.
    private readonly ushort[]?[] _quick = new ushort[8][];
    private readonly List<(int End, ushort Step)>[] _long = new List<(int, ushort)>[8];
    private readonly Dictionary<int, (int Across, int Down)> _sampling = [];
    private int _width, _height, _interval;

    /// <summary>For a file that has been decoded. Progressive scans are passed over.</summary>
    public static bool HasFaults(ReadOnlySpan<byte> file)
    {
        try
        {
            return !new JpegScan().IsSound(file[2..]);
        }
        catch (Exception error) when (error is IndexOutOfRangeException or ArgumentException or KeyNotFoundException)
        {
            return true;
        }
    }

    private static int Ceiling(int over, int under) => (over + under - 1) / under;

    // Copies the data before the next marker, without the zero that follows each 0xFF.
    private static int Unstuff(ref ReadOnlySpan<byte> rest, Span<byte> data)
    {
        for (int length = 0; ; rest = rest[2..])
        {
            int run = rest.IndexOf((byte)0xFF);
            rest[..(run + 1)].CopyTo(data[length..]);
            rest = rest[run..];
            length += run + 1;
            if (rest[1] != 0)
            {
                return length - 1;
            }
        }
    }

    private bool IsSound(ReadOnlySpan<byte> rest)
    {
        while ((rest = rest.TrimStart((byte)0xFF))[0] != End)
        {
            int marker = rest[0], length = BinaryPrimitives.ReadUInt16BigEndian(rest[1..]);
            ReadOnlySpan<byte> segment = rest.Slice(3, length - 2);
            rest = rest[(1 + length)..];
            switch (marker)
            {
                case Baseline or Extended: ReadFrame(segment); break;
                case Tables: ReadTables(segment); break;
                case Restarts: _interval = BinaryPrimitives.ReadUInt16BigEndian(segment); break;

                // Motion JPEG's frames may leave out the usual tables.
                case Scan when _sampling.Count == 0 || _quick[0] is null: return true;
                case Scan when !IsSound(segment, ref rest): return false;
            }

            rest = rest[rest.IndexOf((byte)0xFF)..];
        }

        return true;
    }

    private void ReadFrame(ReadOnlySpan<byte> segment)
    {
        (_height, _width) = (segment[1] << 8 | segment[2], segment[3] << 8 | segment[4]);
        for (segment = segment[6..]; !segment.IsEmpty; segment = segment[3..])
        {
            _sampling[segment[0]] = (segment[1] >> 4, segment[1] & 15);
        }
    }

    private void ReadTables(ReadOnlySpan<byte> segment)
    {
        while (!segment.IsEmpty)
        {
            bool isDc = segment[0] >> 4 == 0;
            int table = (isDc ? 0 : 4) + (segment[0] & 3), next = 1 + LongestCode;
            (_quick[table], _long[table]) = (new ushort[1 << QuickBits], []);
            for (int length = 1, code = 0; length <= LongestCode; length++)
            {
                for (int span = 1 << LongestCode - length, i = 0; i < segment[length]; i++, code += span)
                {
                    (int zeros, int size) = Math.DivRem((int)segment[next++], 16);
                    int covered = isDc ? 1 : size == 0 && zeros != 15 ? Coefficients : zeros + 1;
                    ushort step = (ushort)(covered << 8 | length + size);
                    if (length <= QuickBits)
                    {
                        _quick[table].AsSpan(code >> LongestCode - QuickBits, span >> LongestCode - QuickBits).Fill(step);
                    }
                    else
                    {
                        _long[table].Add((code + span, step));
                    }
                }
            }

            segment = segment[next..];
        }
    }

    private bool IsSound(ReadOnlySpan<byte> header, ref ReadOnlySpan<byte> rest)
    {
        // A unit is one block of a lone component, or else all blocks of each that cover the same pixels.
        (int across, int down) = (_sampling.Values.Max(each => each.Across), _sampling.Values.Max(each => each.Down));
        (int width, int height) = (_width, _height);
        List<(int Dc, int Ac)> blocks = [];
        for (int i = 0; i < header[0]; i++)
        {
            (int x, int y) = _sampling[header[1 + 2 * i]];
            (int dc, int ac) = Math.DivRem((int)header[2 + 2 * i], 16);
            blocks.AddRange(Enumerable.Repeat((dc, 4 + ac), header[0] == 1 ? 1 : x * y));
            (width, height) = header[0] == 1 ? (width * x, height * y) : (width, height);
        }

        byte[] data = ArrayPool<byte>.Shared.Rent(rest.Length + 2 * sizeof(ulong));
        bool isSound = true;
        for (int left = Ceiling(width, 8 * across) * Ceiling(height, 8 * down), restart = 0; left > 0 && isSound; restart++)
        {
            int units = _interval > 0 ? Math.Min(_interval, left) : left, length = Unstuff(ref rest, data);
            left -= units;
            isSound = (BitsOf(units, [.. blocks], data, length) + 7) / 8 == length
                && (left == 0 || rest.TrimStart((byte)0xFF)[0] == 0xD0 + restart % 8);
            rest = left > 0 && isSound ? rest.TrimStart((byte)0xFF)[1..] : rest;
        }

        ArrayPool<byte>.Shared.Return(data);
        return isSound;
    }

    // What so many units take. It is more than the data has where a code is not known.
    [MethodImpl(Jit.Hot)]
    private long BitsOf(int units, ReadOnlySpan<(int Dc, int Ac)> blocks, ReadOnlySpan<byte> data, int length)
    {
        long at = 0, end = 8L * length;
        for (; units > 0; units--)
        {
            foreach ((int dc, int ac) in blocks)
            {
                ReadOnlySpan<ushort> steps = _quick[dc], later = _quick[ac];
                for (int covered = 0; covered < Coefficients;)
                {
                    if (at > end)
                    {
                        return end + 8;
                    }

                    // A word from there has at least 57 bits of the data.
                    ulong bits = BinaryPrimitives.ReadUInt64BigEndian(data[(int)(at >> 3)..]) << (int)(at & 7);
                    for (long last = at + 57 - LongestCode; at <= last && covered < Coefficients; steps = later)
                    {
                        int step = steps[(int)(bits >> 64 - QuickBits)];
                        step = step == 0 ? LongStep(covered == 0 ? dc : ac, (int)(bits >> 64 - LongestCode)) : step;
                        if (step == 0)
                        {
                            return end + 8;
                        }

                        (at, covered, bits) = (at + (byte)step, covered + (step >> 8), bits << step);
                    }
                }
            }
        }

        return at;
    }

    private int LongStep(int table, int bits)
    {
        foreach ((int end, ushort step) in _long[table])
        {
            if (bits < end)
            {
                return step;
            }
        }

        return 0;
    }
}
