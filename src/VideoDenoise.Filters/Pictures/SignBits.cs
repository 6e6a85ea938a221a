using System.Numerics;
using System.Runtime.InteropServices;

namespace VideoDenoise.Filters.Pictures;

internal static class SignBits
{
    /// <summary>
    /// Flips each sample's top bit, which moves it by half its range between signed and unsigned, and keeps the order.
    /// The target may be the source.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Flip(ReadOnlySpan<byte> source, Span<byte> target, int sampleBytes)
    {
        uint bits = sampleBytes switch { 1 => 0x80808080, 2 => 0x80008000, _ => 0x80000000 };
        Vector<byte> mask = Vector.AsVectorByte(new Vector<uint>(bits));
        ReadOnlySpan<Vector<byte>> from = MemoryMarshal.Cast<byte, Vector<byte>>(source);
        Span<Vector<byte>> to = MemoryMarshal.Cast<byte, Vector<byte>>(target);
        for (int i = 0; i < from.Length; i++)
        {
            to[i] = from[i] ^ mask;
        }

        for (int i = from.Length * Vector<byte>.Count; i < source.Length; i++)
        {
            target[i] = (byte)(source[i] ^ mask[i % sizeof(uint)]);
        }
    }
}
