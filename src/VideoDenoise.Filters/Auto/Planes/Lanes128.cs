using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>Short names for what the float kernels do all the time.</summary>
internal static unsafe class Lanes128
{
    /// <summary>Added to whatever decays, so that it never becomes a slow denormal number.</summary>
    public const float Tiny = 1e-9f;

    private const float Mantissa = 1 << 23, Bias = 127;

    public static int Lanes => Floats.Count;

    [MethodImpl(Jit.Inline)]
    public static Floats All(float value) => Vector128.Create(value);

    [MethodImpl(Jit.Inline)]
    public static Floats Load(float* source) => Vector128.Load(source);

    /// <summary><c>a * b + c</c>, fused where the processor can.</summary>
    [MethodImpl(Jit.Inline)]
    public static Floats Mad(Floats a, Floats b, Floats c) => Vector128.MultiplyAddEstimate(a, b, c);

    [MethodImpl(Jit.Inline)]
    public static Floats Mad(Floats a, float b, Floats c) => Vector128.MultiplyAddEstimate(a, Vector128.Create(b), c);

    [MethodImpl(Jit.Inline)]
    public static Floats Square(Floats value) => value * value;

    [MethodImpl(Jit.Inline)]
    public static Floats AddSquare(Floats value, Floats sum) => Vector128.MultiplyAddEstimate(value, value, sum);

    [MethodImpl(Jit.Inline)]
    public static Floats Max(Floats a, Floats b) => Vector128.MaxNative(a, b);

    [MethodImpl(Jit.Inline)]
    public static Floats Positive(Floats value) => Vector128.MaxNative(value, Floats.Zero);

    [MethodImpl(Jit.Inline)]
    public static Floats Within(Floats value, float limit) =>
        Vector128.MinNative(Vector128.MaxNative(value, Vector128.Create(-limit)), Vector128.Create(limit));

    /// <summary>
    /// <c>scale * log2(value + floor) + offset</c>, read from a float's bits: exact at powers of two, and straight
    /// between them. The gates are trained with this very form.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static Floats Log2(Floats value, float floor, float scale = 1, float offset = 0) => Vector128.MultiplyAddEstimate(
        Vector128.ConvertToSingle((value + Vector128.Create(floor)).AsInt32()),
        Vector128.Create(scale / Mantissa), Vector128.Create(offset - Bias * scale));

    /// <summary>The inverse of that logarithm, from 2^-20 to 2^20.</summary>
    [MethodImpl(Jit.Inline)]
    public static Floats Exp2(Floats value) =>
        Vector128.ConvertToInt32Native(Mad(Within(value, 20), Mantissa, Vector128.Create(Bias * Mantissa))).AsSingle();

    [MethodImpl(Jit.Inline)]
    public static Floats Sigmoid(Floats value) => Floats.One / (Floats.One + Exp2(-value));

    /// <summary>The sums of neighbouring lanes, those of <paramref name="a"/> first.</summary>
    [MethodImpl(Jit.Inline)]
    public static Floats SumPairs(Floats a, Floats b) => Shuffles.Evens(a, b) + Shuffles.Odds(a, b);

    /// <summary>Asks for four vectors' worth of a row that will be needed soon. It may lie outside the plane.</summary>
    [MethodImpl(Jit.Inline)]
    public static void PrefetchFour(float* row)
    {
        Numbers.Prefetch(row);
        if (Lanes > 4)
        {
            Numbers.Prefetch(row + 16);
        }

        if (Lanes > 8)
        {
            Numbers.Prefetch(row + 32);
            Numbers.Prefetch(row + 48);
        }
    }

    /// <summary>Splits two vectors' worth of floats.</summary>
    [MethodImpl(Jit.Inline)]
    public static (Floats Even, Floats Odd) Deinterleave(float* source)
    {
        Floats a = Load(source), b = Load(source + Lanes);
        return (Shuffles.Evens(a, b), Shuffles.Odds(a, b));
    }

    [MethodImpl(Jit.Inline)]
    public static void Interleave(Floats even, Floats odd, float* target)
    {
        (Floats first, Floats second) = Shuffles.Zip(even, odd);
        first.Store(target);
        second.Store(target + Lanes);
    }
}
