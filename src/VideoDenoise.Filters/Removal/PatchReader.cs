using System.Numerics;

namespace VideoDenoise.Filters.Removal;

/// <summary>Measures a <see cref="Patch"/> between a picture and its filtered twin.</summary>
internal sealed class PatchReader(int width, int height, float saturated)
{
    public const int Side = 24;

    // Rows lie in one array with zeros between and after them, so a product of neighbours is one loop.
    private const int Margin = 8, Stride = Side + Margin, Length = Side * Stride;
    private const int LineStep = 3;

    // Outliers are cut down to so many mean distances from the mean.
    private const float Outlier = 6;

    // A change is common if it is within so many of the median change.
    private const float Common = 6;

    private readonly float[] _after = new float[Length];
    private readonly float[] _removed = new float[Length + Margin * Stride];
    private readonly float[] _inside =
        [.. Enumerable.Range(0, Length).Select(i => i % Stride < width && i / Stride < height ? 1 : 0)];
    private readonly float _share = 1f / (width * height);

    /// <summary><paramref name="near"/> is how far apart pixels must be to share no noise: 1 or 2.</summary>
    [MethodImpl(Jit.Hot)]
    public Patch Read(in Picture before, in Picture after, int plane, int left, int top, int near)
    {
        for (int y = 0; y < height; y++)
        {
            SampleRows.Read(before, plane, left, top + y, _removed.AsSpan(y * Stride, width));
            SampleRows.Read(after, plane, left, top + y, _after.AsSpan(y * Stride, width));
        }

        Vector<float> levels = default, changed = default, clipped = default, sum = default, squares = default;
        for (int i = 0; i < Length; i += Vector<float>.Count)
        {
            Vector<float> seen = At(_removed, i), removed = seen - At(_after, i);
            Vector<int> isClipped = Vector.Equals(seen, default) | Vector.Equals(seen, new(saturated));
            clipped += Vector.ConditionalSelect(isClipped, At(_inside, i), default);
            removed.StoreUnsafe(ref _removed[i]);
            levels += At(_after, i);
            changed += Vector.ConditionalSelect(Vector.IsZero(removed), default, Vector<float>.One);
            sum += removed;
            squares += removed * removed;
        }

        float commonMean = MeanWithin(Common * TypicalChange(before.Format.SampleType));
        Centre(_after, Mean(levels));
        CutOutliers(Outlier * Centre(_removed, Mean(sum)));
        return new()
        {
            Level = Mean(levels),
            Detail = Product(_after, 0),
            Changed = Mean(changed),
            Clipped = Mean(clipped),
            Mean = Mean(sum),
            CommonMean = commonMean,
            MeanSquare = Mean(squares),
            Power = Product(_removed, 0),
            Corner = Product(near, near * Stride),
            Across = Product(LineStep, 2 * LineStep),
            Down = Product(LineStep * Stride, 2 * LineStep * Stride),
            Falling = Product(_removed, (near + 1) * (Stride + 1)),
            Rising = Product(_removed, (near + 2) * (Stride - 1)),
        };
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<float> At(float[] values, int index) => Vector.LoadUnsafe(ref values[index]);

    private float Mean(Vector<float> sums) => Vector.Sum(sums) * _share;

    // The median along a diagonal. Among whole numbers, a change of one or two counts is never an outlier.
    private float TypicalChange(SampleType type)
    {
        Span<float> changes = stackalloc float[Math.Max(width, height)];
        for (int i = 0; i < changes.Length; i++)
        {
            changes[i] = MathF.Abs(_removed[i % height * Stride + i % width]);
        }

        changes.Sort();
        return MathF.Max(changes[changes.Length / 2], type == SampleType.Float ? 0 : 0.5f);
    }

    [MethodImpl(Jit.Hot)]
    private float MeanWithin(float limit)
    {
        Vector<float> sum = default;
        for (int i = 0; i < Length; i += Vector<float>.Count)
        {
            Vector<float> value = At(_removed, i);
            sum += Vector.ConditionalSelect(Vector.LessThanOrEqual(Vector.Abs(value), new(limit)), value, default);
        }

        return Mean(sum);
    }

    /// <summary>Subtracts the mean, and gives the mean distance from it.</summary>
    [MethodImpl(Jit.Hot)]
    private float Centre(float[] values, float mean)
    {
        Vector<float> distances = default;
        for (int i = 0; i < Length; i += Vector<float>.Count)
        {
            Vector<float> value = At(values, i) - mean * At(_inside, i);
            value.StoreUnsafe(ref values[i]);
            distances += Vector.Abs(value);
        }

        return Mean(distances);
    }

    [MethodImpl(Jit.Hot)]
    private void CutOutliers(float limit)
    {
        Vector<float> sum = default;
        for (int i = 0; i < Length; i += Vector<float>.Count)
        {
            Vector<float> value = Vector.ClampNative(At(_removed, i), new(-limit), new(limit));
            value.StoreUnsafe(ref _removed[i]);
            sum += value;
        }

        Centre(_removed, Mean(sum));
    }

    [MethodImpl(Jit.Hot)]
    private float Product(float[] values, int offset)
    {
        Vector<float> sum = default;
        for (int i = 0; i < Length; i += Vector<float>.Count)
        {
            sum += At(values, i) * At(values, i + offset);
        }

        return Mean(sum);
    }

    [MethodImpl(Jit.Hot)]
    private float Product(int first, int second)
    {
        Vector<float> sum = default;
        for (int i = 0; i < Length; i += Vector<float>.Count)
        {
            sum += At(_removed, i) * At(_removed, i + first) * At(_removed, i + second);
        }

        return Mean(sum);
    }
}
