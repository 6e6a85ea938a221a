namespace VideoDenoise.Filters.Simd;

/// <summary>A quick exponential for weights.</summary>
internal static class Exponential128
{
    /// <summary>2^x to six digits, for x from -125 to 125.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> PowerOfTwo(Vector128<float> x)
    {
        // Adding 1.5 × 2^23 rounds x to a whole number, and leaves that in the low bits.
        Vector128<float> rounder = Vector128.Create(12582912f);
        Vector128<float> whole = x + rounder;
        Vector128<float> rest = x - (whole - rounder);

        // A least-squares fit to 2^rest from -1/2 to 1/2.
        Vector128<float> power = Vector128.Create(0.0013218672f);
        power = Vector128.MultiplyAddEstimate(rest, power, Vector128.Create(0.0096716979f));
        power = Vector128.MultiplyAddEstimate(rest, power, Vector128.Create(0.05550893f));
        power = Vector128.MultiplyAddEstimate(rest, power, Vector128.Create(0.24022238f));
        power = Vector128.MultiplyAddEstimate(rest, power, Vector128.Create(0.69314686f));
        power = Vector128.MultiplyAddEstimate(rest, power, Vector128<float>.One);
        return (power.AsInt32() + (whole.AsInt32() << 23)).AsSingle();
    }
}
