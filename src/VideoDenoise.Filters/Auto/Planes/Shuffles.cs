using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>
/// Shuffles of two vectors, which .NET has no portable name for. A width that the processor lacks is done in halves.
/// </summary>
internal static class Shuffles
{
    private const byte EvenLanes = 0b10_00_10_00, OddLanes = 0b11_01_11_01, EvenThenOdd = 0b11_01_10_00;

    /// <summary>Within each four lanes: a0 a2 b0 b2.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> EvensByFour(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported
            ? Sse.Shuffle(a, b, EvenLanes)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.UnzipEven(a, b) : Vector128.Create(a[0], a[2], b[0], b[2]);

    [MethodImpl(Jit.Inline)]
    public static Vector256<float> EvensByFour(Vector256<float> a, Vector256<float> b) =>
        Avx.IsSupported
            ? Avx.Shuffle(a, b, EvenLanes)
            : Vector256.Create(EvensByFour(a.GetLower(), b.GetLower()), EvensByFour(a.GetUpper(), b.GetUpper()));

    [MethodImpl(Jit.Inline)]
    public static Vector512<float> EvensByFour(Vector512<float> a, Vector512<float> b) =>
        Avx512F.IsSupported
            ? Avx512F.Shuffle(a, b, EvenLanes)
            : Vector512.Create(EvensByFour(a.GetLower(), b.GetLower()), EvensByFour(a.GetUpper(), b.GetUpper()));

    /// <summary>Within each four lanes: a1 a3 b1 b3.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> OddsByFour(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported
            ? Sse.Shuffle(a, b, OddLanes)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.UnzipOdd(a, b) : Vector128.Create(a[1], a[3], b[1], b[3]);

    [MethodImpl(Jit.Inline)]
    public static Vector256<float> OddsByFour(Vector256<float> a, Vector256<float> b) =>
        Avx.IsSupported
            ? Avx.Shuffle(a, b, OddLanes)
            : Vector256.Create(OddsByFour(a.GetLower(), b.GetLower()), OddsByFour(a.GetUpper(), b.GetUpper()));

    [MethodImpl(Jit.Inline)]
    public static Vector512<float> OddsByFour(Vector512<float> a, Vector512<float> b) =>
        Avx512F.IsSupported
            ? Avx512F.Shuffle(a, b, OddLanes)
            : Vector512.Create(OddsByFour(a.GetLower(), b.GetLower()), OddsByFour(a.GetUpper(), b.GetUpper()));

    /// <summary>The even lanes of <paramref name="a"/>, then those of <paramref name="b"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Evens(Vector128<float> a, Vector128<float> b) => EvensByFour(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector256<float> Evens(Vector256<float> a, Vector256<float> b) => InOrder(EvensByFour(a, b));

    [MethodImpl(Jit.Inline)]
    public static Vector512<float> Evens(Vector512<float> a, Vector512<float> b) =>
        Pick(a, b, Vector512.Create(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30));

    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Odds(Vector128<float> a, Vector128<float> b) => OddsByFour(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector256<float> Odds(Vector256<float> a, Vector256<float> b) => InOrder(OddsByFour(a, b));

    [MethodImpl(Jit.Inline)]
    public static Vector512<float> Odds(Vector512<float> a, Vector512<float> b) =>
        Pick(a, b, Vector512.Create(1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31));

    /// <summary>The lanes of the two in turn.</summary>
    [MethodImpl(Jit.Inline)]
    public static (Vector128<float> First, Vector128<float> Second) Zip(Vector128<float> even, Vector128<float> odd) => (
        (Vector128.WidenLower(even.AsUInt32()) | Vector128.WidenLower(odd.AsUInt32()) << 32).AsSingle(),
        (Vector128.WidenUpper(even.AsUInt32()) | Vector128.WidenUpper(odd.AsUInt32()) << 32).AsSingle());

    [MethodImpl(Jit.Inline)]
    public static (Vector256<float> First, Vector256<float> Second) Zip(Vector256<float> even, Vector256<float> odd) => (
        (Vector256.WidenLower(even.AsUInt32()) | Vector256.WidenLower(odd.AsUInt32()) << 32).AsSingle(),
        (Vector256.WidenUpper(even.AsUInt32()) | Vector256.WidenUpper(odd.AsUInt32()) << 32).AsSingle());

    [MethodImpl(Jit.Inline)]
    public static (Vector512<float> First, Vector512<float> Second) Zip(Vector512<float> even, Vector512<float> odd) => (
        Pick(even, odd, Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23)),
        Pick(even, odd, Vector512.Create(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31)));

    /// <summary>Lanes 0 to 15 are those of <paramref name="a"/>, and 16 to 31 those of <paramref name="b"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector512<float> Pick(Vector512<float> a, Vector512<float> b, Vector512<int> lanes) =>
        Avx512F.IsSupported
            ? Avx512F.PermuteVar16x32x2(a, lanes, b)
            : Vector512.Shuffle(a, lanes) | Vector512.Shuffle(b, lanes - Vector512.Create(16));

    [MethodImpl(Jit.Inline)]
    private static Vector256<float> InOrder(Vector256<float> pairs) =>
        (Avx2.IsSupported
            ? Avx2.Permute4x64(pairs.AsDouble(), EvenThenOdd)
            : Vector256.Shuffle(pairs.AsDouble(), Vector256.Create(0, 2, 1, 3))).AsSingle();
}
