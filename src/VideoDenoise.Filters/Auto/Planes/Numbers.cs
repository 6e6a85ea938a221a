namespace VideoDenoise.Filters.Auto.Planes;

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

    [MethodImpl(Jit.Hot)]
    public static unsafe float Sum(float* values, int count)
    {
        Vector256<float> sums = default;
        int i = 0;
        for (; i + Vector256<float>.Count <= count; i += Vector256<float>.Count)
        {
            sums += Vector256.Load(values + i);
        }

        float sum = Vector256.Sum(sums);
        for (; i < count; i++)
        {
            sum += values[i];
        }

        return sum;
    }
}
