using System.Runtime.Intrinsics.X86;

namespace VideoDenoise.Filters.Simd;

/// <summary>
/// Loads half a vector into lanes twice as wide. On x86 that is one instruction, which reads no more than it needs.
/// </summary>
internal static unsafe class Widening128
{
    [MethodImpl(Jit.Inline)]
    public static Vector128<ushort> Load(byte* source) =>
        Sse41.IsSupported
            ? Sse41.ConvertToVector128Int16(source).AsUInt16()
            : Vector128.WidenLower(Vector128.Load(source));

    [MethodImpl(Jit.Inline)]
    public static Vector128<int> Load(ushort* source) =>
        Sse41.IsSupported
            ? Sse41.ConvertToVector128Int32(source)
            : Vector128.WidenLower(Vector128.Load(source)).AsInt32();
}

/// <inheritdoc cref="Widening128"/>
internal static unsafe class Widening256
{
    [MethodImpl(Jit.Inline)]
    public static Vector256<ushort> Load(byte* source) =>
        Avx2.IsSupported
            ? Avx2.ConvertToVector256Int16(source).AsUInt16()
            : Vector256.WidenLower(Vector256.Load(source));

    [MethodImpl(Jit.Inline)]
    public static Vector256<int> Load(ushort* source) =>
        Avx2.IsSupported
            ? Avx2.ConvertToVector256Int32(source)
            : Vector256.WidenLower(Vector256.Load(source)).AsInt32();
}

/// <inheritdoc cref="Widening128"/>
internal static unsafe class Widening512
{
    [MethodImpl(Jit.Inline)]
    public static Vector512<ushort> Load(byte* source) =>
        Avx512BW.IsSupported
            ? Avx512BW.ConvertToVector512Int16(Vector256.Load(source)).AsUInt16()
            : Vector512.WidenLower(Vector512.Load(source));

    [MethodImpl(Jit.Inline)]
    public static Vector512<int> Load(ushort* source) =>
        Avx512BW.IsSupported
            ? Avx512F.ConvertToVector512Int32(Vector256.Load(source))
            : Vector512.WidenLower(Vector512.Load(source)).AsInt32();
}
