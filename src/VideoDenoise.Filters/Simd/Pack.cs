using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace VideoDenoise.Filters.Simd;

/// <summary>
/// Narrows two vectors into one, in order. Lanes must not be negative, and saturate if too large. x86 packs within
/// each 128 bits and then needs one permutation, which is still half the work of the portable form.
/// </summary>
internal static class Pack
{
    private const byte EvenThenOdd = 0b11_01_10_00;

    [MethodImpl(Jit.Inline)]
    public static Vector128<ushort> Words(Vector128<int> a, Vector128<int> b) =>
        Sse41.IsSupported ? Sse41.PackUnsignedSaturate(a, b)
        : AdvSimd.IsSupported
            ? AdvSimd.ExtractNarrowingSaturateUnsignedUpper(AdvSimd.ExtractNarrowingSaturateUnsignedLower(a), b)
        : Vector128.NarrowWithSaturation(a.AsUInt32(), b.AsUInt32());

    [MethodImpl(Jit.Inline)]
    public static Vector256<ushort> Words(Vector256<int> a, Vector256<int> b) => Avx2.IsSupported
        ? Avx2.Permute4x64(Avx2.PackUnsignedSaturate(a, b).AsUInt64(), EvenThenOdd).AsUInt16()
        : Vector256.NarrowWithSaturation(a.AsUInt32(), b.AsUInt32());

    [MethodImpl(Jit.Inline)]
    public static Vector512<ushort> Words(Vector512<int> a, Vector512<int> b) => Avx512BW.IsSupported
        ? InOrder(Avx512BW.PackUnsignedSaturate(a, b).AsUInt64()).AsUInt16()
        : Vector512.NarrowWithSaturation(a.AsUInt32(), b.AsUInt32());

    [MethodImpl(Jit.Inline)]
    public static Vector128<byte> Bytes(Vector128<short> a, Vector128<short> b) =>
        Sse2.IsSupported ? Sse2.PackUnsignedSaturate(a, b)
        : AdvSimd.IsSupported
            ? AdvSimd.ExtractNarrowingSaturateUnsignedUpper(AdvSimd.ExtractNarrowingSaturateUnsignedLower(a), b)
        : Vector128.NarrowWithSaturation(a.AsUInt16(), b.AsUInt16());

    [MethodImpl(Jit.Inline)]
    public static Vector256<byte> Bytes(Vector256<short> a, Vector256<short> b) => Avx2.IsSupported
        ? Avx2.Permute4x64(Avx2.PackUnsignedSaturate(a, b).AsUInt64(), EvenThenOdd).AsByte()
        : Vector256.NarrowWithSaturation(a.AsUInt16(), b.AsUInt16());

    [MethodImpl(Jit.Inline)]
    public static Vector512<byte> Bytes(Vector512<short> a, Vector512<short> b) => Avx512BW.IsSupported
        ? InOrder(Avx512BW.PackUnsignedSaturate(a, b).AsUInt64()).AsByte()
        : Vector512.NarrowWithSaturation(a.AsUInt16(), b.AsUInt16());

    [MethodImpl(Jit.Inline)]
    private static Vector512<ulong> InOrder(Vector512<ulong> packed) =>
        Avx512F.PermuteVar8x64(packed, Vector512.Create(0ul, 2, 4, 6, 1, 3, 5, 7));
}
