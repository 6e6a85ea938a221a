using System.Runtime.Intrinsics.X86;

namespace VideoDenoise.Filters.Simd;

/// <summary>
/// 2√x + addend for positive x, to seven digits. On x86 it is an estimated reciprocal root and one Newton step,
/// with no use of the divider. The caller holds the step's constant, three, in a register.
/// </summary>
internal static class Root
{
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> TwicePlus(Vector128<float> x, Vector128<float> addend, Vector128<float> three)
    {
        if (!Fma.IsSupported)
        {
            return Vector128.Sqrt(x) * 2 + addend;
        }

        Vector128<float> reciprocal = Sse.ReciprocalSqrt(x), root = x * reciprocal;
        return Fma.MultiplyAdd(root, Fma.MultiplyAddNegated(root, reciprocal, three), addend);
    }

    [MethodImpl(Jit.Inline)]
    public static Vector256<float> TwicePlus(Vector256<float> x, Vector256<float> addend, Vector256<float> three)
    {
        if (!Fma.IsSupported)
        {
            return Vector256.Sqrt(x) * 2 + addend;
        }

        Vector256<float> reciprocal = Avx.ReciprocalSqrt(x), root = x * reciprocal;
        return Fma.MultiplyAdd(root, Fma.MultiplyAddNegated(root, reciprocal, three), addend);
    }

    [MethodImpl(Jit.Inline)]
    public static Vector512<float> TwicePlus(Vector512<float> x, Vector512<float> addend, Vector512<float> three)
    {
        if (!Avx512F.IsSupported)
        {
            return Vector512.Sqrt(x) * 2 + addend;
        }

        Vector512<float> reciprocal = Avx512F.ReciprocalSqrt14(x), root = x * reciprocal;
        return Avx512F.FusedMultiplyAdd(root, Avx512F.FusedMultiplyAddNegated(root, reciprocal, three), addend);
    }
}
