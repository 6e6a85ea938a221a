namespace VideoDenoise.Filters.Auto;

internal static class Numbers
{
    /// <summary>The nearest whole number, without the checks for overflow that a cast makes.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Round(float value) => float.ConvertToIntegerNative<int>(MathF.Round(value));

    /// <summary>Without the check that the bounds are in order.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Clamp(int value, int least, int most) => Math.Min(Math.Max(value, least), most);

    [MethodImpl(Jit.Inline)]
    public static float Square(float value) => value * value;

    /// <summary>The value that a share of the others lie below. This sorts them.</summary>
    public static float Quantile(Span<float> values, float share)
    {
        values.Sort();
        return values[(int)(share * (values.Length - 1))];
    }
}
