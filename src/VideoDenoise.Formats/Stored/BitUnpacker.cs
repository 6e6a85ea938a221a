using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace VideoDenoise.Formats.Stored;

/// <summary>Spreads samples of up to 16 bits, packed high bit first and without gaps, over 16-bit words.</summary>
internal sealed class BitUnpacker
{
    private const int Lanes = 8;

    private readonly int _bits;

    // Eight samples take a whole number of bytes. Each lane gets the two bytes that hold its sample, and a factor
    // that pushes the bits before the sample out.
    private readonly Vector128<byte> _pairs;
    private readonly Vector128<ushort> _factors;
    private readonly bool _fitsPairs;

    public BitUnpacker(int bits)
    {
        _bits = bits;
        int[] starts = [.. Enumerable.Range(0, Lanes).Select(lane => lane * bits)];
        _pairs = Vector128.Create<byte>(
            [.. starts.SelectMany(start => new[] { (byte)(start / 8 + 1), (byte)(start / 8) })]);
        _factors = Vector128.Create<ushort>([.. starts.Select(start => (ushort)(1 << start % 8))]);
        _fitsPairs = starts.All(start => start % 8 + bits <= 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unpack(ReadOnlySpan<byte> packed, long firstBit, Span<ushort> samples)
    {
        int done = 0;
        if (_fitsPairs && firstBit % 8 == 0)
        {
            for (int at = (int)(firstBit / 8); done + Lanes <= samples.Length
                && at + Vector128<byte>.Count <= packed.Length; done += Lanes, at += _bits)
            {
                Vector128<ushort> words = Vector128.Shuffle(Vector128.Create(packed[at..]), _pairs).AsUInt16();
                (words * _factors >>> (16 - _bits)).CopyTo(samples[done..]);
            }
        }

        for (; done < samples.Length; done++)
        {
            long start = firstBit + (long)done * _bits, end = start + _bits;
            int window = 0;
            for (int at = (int)(start / 8); at * 8L < end; at++)
            {
                window = window << 8 | packed[at];
            }

            samples[done] = (ushort)(window >> (int)(-end & 7) & ((1 << _bits) - 1));
        }
    }
}
