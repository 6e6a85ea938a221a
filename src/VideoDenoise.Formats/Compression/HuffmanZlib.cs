using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using VideoDenoise.Filters.Simd;

namespace VideoDenoise.Formats.Compression;

/// <summary>
/// Writes a zlib stream (RFC 1950 and 1951) of literals alone, since noise has few repeats to find. .NET's zlib can do
/// the same, but takes several times as long, which is longer than denoising.
/// </summary>
internal static class HuffmanZlib
{
    private const int BlockBytes = 1 << 17, BlockHeaderBytes = 256;
    private const int EndOfBlock = 256, Symbols = 257;

    // Four codes then fit in one word with the bits left over from the last.
    private const int LongestCode = 14;

    // A sample of the bytes is enough to choose codes. This step visits every byte of every kind of pixel.
    private const int SampleStep = 7;

    private const int AdlerModulus = 65521;

    public static void Compress(ReadOnlySpan<byte> data, IBufferWriter<byte> target)
    {
        // Deflate with a window of 32 KiB, at its fastest level.
        target.Write<byte>([0x78, 0x01]);
        Bits bits = default;
        uint checksum = 1;
        do
        {
            ReadOnlySpan<byte> block = data[..Math.Min(data.Length, BlockBytes)];
            data = data[block.Length..];
            bits.MoveTo(target.GetSpan(BlockHeaderBytes + block.Length * LongestCode / 8));
            WriteBlock(block, isLast: data.IsEmpty, ref bits);
            target.Advance(bits.Written);
            checksum = Adler32(checksum, block);
        }
        while (!data.IsEmpty);

        BinaryPrimitives.WriteUInt32BigEndian(target.GetSpan(sizeof(uint)), checksum);
        target.Advance(sizeof(uint));
    }

    [MethodImpl(Jit.Hot)]
    private static void WriteBlock(ReadOnlySpan<byte> block, bool isLast, ref Bits bits)
    {
        Span<int> counts = stackalloc int[Symbols];
        Span<uint> codes = stackalloc uint[Symbols];
        counts.Fill(1);
        for (int i = 0; i < block.Length; i += SampleStep)
        {
            counts[block[i]] += SampleStep;
        }

        HuffmanCode.Build(counts, LongestCode, codes);
        WriteHeader(codes, isLast, ref bits);
        bits = WriteLiterals(block, codes, bits);
        bits.Write(codes[EndOfBlock]);
        if (isLast)
        {
            // Pushes out the last byte, if it has been begun.
            bits.Write(0, 7);
        }
    }

    private static void WriteHeader(scoped ReadOnlySpan<uint> codes, bool isLast, ref Bits bits)
    {
        const int DynamicCodes = 2, RepeatSymbols = 3, Lengths = 16, LengthBits = 4, DistanceCodes = 2;
        bits.Write(isLast ? 1u : 0, 1);
        bits.Write(DynamicCodes, 2);
        bits.Write(Symbols - 257, 5);
        bits.Write(DistanceCodes - 1, 5);
        bits.Write(RepeatSymbols + Lengths - 4, 4);

        // The code for code lengths has no repeats, which come first, and four bits for each length.
        for (int i = 0; i < RepeatSymbols + Lengths; i++)
        {
            bits.Write(i < RepeatSymbols ? 0u : LengthBits, 3);
        }

        // No distance is used, but some decoders want a complete code for them: two of one bit.
        for (int i = 0; i < Symbols + DistanceCodes; i++)
        {
            int length = i < Symbols ? (int)(codes[i] >> 16) : 1;
            bits.Write(HuffmanCode.Reverse(length, LengthBits), LengthBits);
        }
    }

    // It takes a copy of the writer, which can then stay in registers.
    [MethodImpl(Jit.Hot)]
    private static Bits WriteLiterals(scoped ReadOnlySpan<byte> block, scoped ReadOnlySpan<uint> codes, Bits given)
    {
        Bits bits = given;
        codes = codes[..Symbols];
        for (; block.Length >= 4; block = block[4..])
        {
            bits.Append(codes[block[0]]);
            bits.Append(codes[block[1]]);
            bits.Append(codes[block[2]]);
            bits.Write(codes[block[3]]);
        }

        foreach (byte literal in block)
        {
            bits.Write(codes[literal]);
        }

        return bits;
    }

    [MethodImpl(Jit.Hot)]
    private static uint Adler32(uint checksum, ReadOnlySpan<byte> block)
    {
        ulong sum = checksum & 0xFFFF, sumOfSums = checksum >> 16;
        foreach (byte value in block)
        {
            sum += value;
            sumOfSums += sum;
        }

        return (uint)(sumOfSums % AdlerModulus << 16 | sum % AdlerModulus);
    }

    /// <summary>Packs bits into bytes, lowest first. It writes up to a word past the last whole byte.</summary>
    private ref struct Bits
    {
        private Span<byte> _target;
        private ulong _pending;
        private int _pendingCount;

        public int Written { get; private set; }

        /// <summary>Carries on in another buffer.</summary>
        public void MoveTo(Span<byte> target)
        {
            _target = target;
            Written = 0;
        }

        /// <summary>Adds one of <see cref="HuffmanCode"/>'s codes, for the next write to store.</summary>
        [MethodImpl(Jit.Inline)]
        public void Append(uint code)
        {
            _pending |= (ulong)(ushort)code << _pendingCount;
            _pendingCount += (int)(code >> 16);
        }

        [MethodImpl(Jit.Inline)]
        public void Write(uint code)
        {
            Append(code);
            BinaryPrimitives.WriteUInt64LittleEndian(_target[Written..], _pending);
            Written += _pendingCount >> 3;
            _pending >>= _pendingCount & ~7;
            _pendingCount &= 7;
        }

        public void Write(uint value, int length) => Write((uint)length << 16 | value);
    }
}
