using System.Numerics;

namespace VideoDenoise.Filters.Auto.Planes;

internal static class Numbers
{
    /// <summary>The nearest whole number, without the checks for overflow that a cast makes.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Round(float value) => float.ConvertToIntegerNative<int>(MathF.Round(value));

    /// <summary>Without the check that the bounds are in order.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Clamp(int value, int least, int most) => Math.Min(Math.Max(value, least), most);

    /// <summary>Processors follow only a few rows at once by themselves, and only once they have waited for each.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe void Prefetch(float* samples)
    {
        if (System.Runtime.Intrinsics.X86.Sse.IsSupported)
        {
            System.Runtime.Intrinsics.X86.Sse.Prefetch1(samples);
        }
    }

    [MethodImpl(Jit.Inline)]
    public static float Square(float value) => value * value;

    /// <summary>
    /// Rises in a straight line from nothing at <paramref name="from"/> to one at <paramref name="to"/>.
    /// </summary>
    public static float Ramp(float value, float from, float to) => Math.Clamp((value - from) / (to - from), 0, 1);

    /// <summary>
    /// A place under <paramref name="length"/> for each index, spread evenly and in step with no picture.
    /// </summary>
    public static int Scatter(int index, int length) => (int)((ulong)((uint)index * 2654435761) * (ulong)length >> 32);

    /// <summary>Leaves the values in order.</summary>
    public static float Median(Span<float> values)
    {
        values.Sort();
        return (values[(values.Length - 1) / 2] + values[values.Length / 2]) / 2;
    }

    [MethodImpl(Jit.Hot)]
    public static (float Least, float Most) RangeOf<T>(ReadOnlySpan<T> row) where T : unmanaged, INumber<T>
    {
        Vector128<T> least = Vector128.Create(row[0]), most = least, sum = default;
        int x = 0;
        for (; x <= row.Length - Vector128<T>.Count; x += Vector128<T>.Count)
        {
            Vector128<T> values = Vector128.LoadUnsafe(in row[x]);
            (least, most, sum) = (Vector128.MinNative(least, values), Vector128.MaxNative(most, values), sum + values);
        }

        for (int bytes = 8; bytes >= 16 / Vector128<T>.Count; bytes /= 2)
        {
            Vector128<byte> partners = Vector128<byte>.Indices ^ Vector128.Create((byte)bytes);
            least = Vector128.MinNative(least, Vector128.ShuffleNative(least.AsByte(), partners).As<byte, T>());
            most = Vector128.MaxNative(most, Vector128.ShuffleNative(most.AsByte(), partners).As<byte, T>());
        }

        // A NaN shows in the sum, and so in the lower end.
        (T low, T high) = (Vector128.EqualsAll(sum, sum) ? least[0] : Vector128.Sum(sum), most[0]);
        for (; x < row.Length; x++)
        {
            (low, high) = (T.Min(low, row[x]), T.Max(high, row[x]));
        }

        return (float.CreateTruncating(low), float.CreateTruncating(high));
    }

    /// <summary>The mean of the differences, each held within <paramref name="limit"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static unsafe float MeanGap(float* now, float* past, int count, float limit)
    {
        Vector256<float> sums = default, high = Vector256.Create(limit);
        int x = 0;
        for (; x + Vector256<float>.Count <= count; x += Vector256<float>.Count)
        {
            sums += Vector256.ClampNative(Vector256.Load(now + x) - Vector256.Load(past + x), -high, high);
        }

        float sum = Vector256.Sum(sums);
        for (; x < count; x++)
        {
            sum += float.ClampNative(now[x] - past[x], -limit, limit);
        }

        return sum / count;
    }

    [MethodImpl(Jit.Inline)]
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

    /// <summary>It may read a vector past both rows' ends.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe float SquaredDistance(float* first, float* second, int count)
    {
        Vector256<float> sum = default;
        int x = 0;
        for (; x + Vector256<float>.Count <= count; x += Vector256<float>.Count)
        {
            sum = Lanes256.AddSquare(Vector256.Load(first + x) - Vector256.Load(second + x), sum);
        }

        Vector256<float> inside = Vector256.LessThan(Vector256<float>.Indices, Vector256.Create<float>(count - x));
        return Vector256.Sum(Lanes256.AddSquare((Vector256.Load(first + x) - Vector256.Load(second + x)) & inside, sum));
    }
}
