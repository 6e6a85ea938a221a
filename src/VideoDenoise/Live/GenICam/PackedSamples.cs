using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace VideoDenoise.Live.GenICam;

internal enum Packing
{
    /// <summary>As Mono12p: low bit first, without gaps.</summary>
    Pfnc,

    /// <summary>
    /// As Mono12Packed: two samples in three bytes. The outer bytes hold their top eight bits, and each half of the
    /// middle one the rest, the first sample's in the low half.
    /// </summary>
    GigE,
}

/// <summary>Spreads a camera's packed samples of 10 or 12 bits over 16-bit words.</summary>
internal sealed class PackedSamples
{
    private const int Lanes = 8;

    private readonly Packing _packing;
    private readonly int _depth;

    // Each lane gets the two bytes that hold its sample. Its factor stands for a left shift of its own.
    private readonly Vector128<byte> _pairs;
    private readonly Vector128<ushort> _factors;

    public PackedSamples(Packing packing, int depth)
    {
        (_packing, _depth) = (packing, depth);
        (int Low, int High, int Shift)[] lanes = [.. Enumerable.Range(0, Lanes).Select(Place)];
        _pairs = Vector128.Create<byte>([.. lanes.SelectMany(lane => (byte[])[(byte)lane.Low, (byte)lane.High])]);
        _factors = Vector128.Create<ushort>([.. lanes.Select(lane => (ushort)(1 << lane.Shift))]);
    }

    /// <summary>The room that a sample takes, which is also the bytes that eight take.</summary>
    public int StoredBits => _packing == Packing.GigE ? 12 : _depth;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unpack(ReadOnlySpan<byte> packed, Span<ushort> samples)
    {
        (Vector128<byte> pairs, Vector128<ushort> factors) = (_pairs, _factors);
        (int stride, int spare, bool isSplit) = (StoredBits, 16 - _depth, _packing == Packing.GigE);
        Vector128<ushort> highByte = Vector128.Create((ushort)0xFF00);
        int done = 0;
        for (int at = 0; done + Lanes <= samples.Length && at + 2 * Lanes <= packed.Length; done += Lanes, at += stride)
        {
            Vector128<ushort> words = Vector128.ShuffleNative(Vector128.Create(packed[at..]), pairs).AsUInt16();
            Vector128<ushort> raised = words * factors;
            Vector128<ushort> atTop = isSplit ? Vector128.ConditionalSelect(highByte, words, raised) : raised;
            (atTop >>> spare).CopyTo(samples[done..]);
        }

        for (; done < samples.Length; done++)
        {
            (int low, int high, int shift) = Place(done);
            int word = packed[high] << 8 | packed[low];
            int atTop = isSplit ? word & 0xFF00 | (byte)(word << shift) : (ushort)(word << shift);
            samples[done] = (ushort)(atTop >> spare);
        }
    }

    /// <summary>
    /// A sample's two bytes, and the shift that takes its bits to the top: of the word, or of a split low byte.
    /// </summary>
    private (int Low, int High, int Shift) Place(int sample)
    {
        if (_packing == Packing.GigE)
        {
            (int pair, int second) = Math.DivRem(sample, 2);
            return (3 * pair + 1, 3 * pair + 2 * second, 16 - _depth - 4 * second);
        }

        (long start, long bit) = Math.DivRem((long)sample * _depth, 8);
        return ((int)start, (int)start + 1, 16 - _depth - (int)bit);
    }
}
