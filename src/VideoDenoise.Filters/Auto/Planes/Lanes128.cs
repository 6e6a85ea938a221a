using System.Runtime.Intrinsics.X86;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>Short names for what the float kernels do all the time.</summary>
internal static unsafe class Lanes128
{
    /// <summary><c>a * b + c</c>, fused where the processor can.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Mad(Vector128<float> a, Vector128<float> b, Vector128<float> c) =>
        Vector128.MultiplyAddEstimate(a, b, c);

    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Positive(Vector128<float> value) =>
        Vector128.MaxNative(value, Vector128<float>.Zero);

    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Change(InnovationGate gate, Vector128<float> power, Vector128<float> expected) =>
        Positive(power - expected * gate.Limit) * gate.Weight;

    [MethodImpl(Jit.Inline)]
    public static Vector128<float> AddSquare(Vector128<float> value, Vector128<float> sum) => Mad(value, value, sum);

    /// <summary>The sums of neighbouring lanes, those of <paramref name="a"/> first.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> SumPairs(Vector128<float> a, Vector128<float> b) =>
        Shuffles.Evens(a, b) + Shuffles.Odds(a, b);

    /// <summary>
    /// Asks for what lies a little further along a row. Processors follow only a few rows at once by themselves.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void Prefetch(float* pixels)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(pixels + 64);
        }
    }

    /// <summary>Splits two vectors' worth of floats.</summary>
    [MethodImpl(Jit.Inline)]
    public static (Vector128<float> Even, Vector128<float> Odd) Deinterleave(float* source)
    {
        Vector128<float> a = Vector128.Load(source), b = Vector128.Load(source + Vector128<float>.Count);
        return (Shuffles.Evens(a, b), Shuffles.Odds(a, b));
    }

    [MethodImpl(Jit.Inline)]
    public static void Interleave(Vector128<float> even, Vector128<float> odd, float* target)
    {
        (Vector128.WidenLower(even.AsUInt32()) | Vector128.WidenLower(odd.AsUInt32()) << 32).AsSingle().Store(target);
        (Vector128.WidenUpper(even.AsUInt32()) | Vector128.WidenUpper(odd.AsUInt32()) << 32).AsSingle()
            .Store(target + Vector128<float>.Count);
    }
}
