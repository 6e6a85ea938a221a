using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>
/// What is measured in one block: of <c>a * first + b * second</c>, for two blocks of the same stride.
/// </summary>
internal readonly unsafe struct BlockStatistics(float* first, float a, float* second, float b, nint stride)
{
    private const int Size = Block.Size;

    // A Gaussian block of 64 has this kurtosis about its own mean and deviation.
    private const float GaussianKurtosis = 2.91f;

    private static readonly float[] Transposed =
        [.. Enumerable.Range(0, Block.Area).Select(i => Block.Basis[i % Size * Size + i / Size])];

    [MethodImpl(Jit.Inline)]
    public Vector256<float> Row(int y) =>
        Vector256.Load(first + y * stride) * a + Vector256.Load(second + y * stride) * b;

    /// <summary>The DCT, squared, without the mean.</summary>
    [MethodImpl(Jit.Hot)]
    public void Powers(Vector256<float>* powers)
    {
        float* down = stackalloc float[Block.Area];
        for (int y = 0; y < Size; y++)
        {
            powers[y] = Row(y);
        }

        fixed (float* basis = Block.Basis, transposed = Transposed)
        {
            for (int v = 0; v < Size; v++)
            {
                Combine(basis + v * Size, powers).Store(down + v * Size);
            }

            for (int v = 0; v < Size; v++)
            {
                Vector256<float> row = Combine(down + v * Size, (Vector256<float>*)transposed);
                powers[v] = row * row;
            }
        }

        *(float*)powers = 0;
    }

    [MethodImpl(Jit.Inline)]
    public float Mean()
    {
        Vector256<float> sum = default;
        for (int y = 0; y < Size; y++)
        {
            sum += Row(y);
        }

        return Vector256.Sum(sum) / Block.Area;
    }

    [MethodImpl(Jit.Hot)]
    public float ExcessKurtosis()
    {
        Vector256<float> mean = Vector256.Create(Mean()), squares = default, fourths = default;
        for (int y = 0; y < Size; y++)
        {
            Vector256<float> gap = Row(y) - mean, square = gap * gap;
            squares += square;
            fourths += square * square;
        }

        float power = Vector256.Sum(squares);
        return power > NoiseProfile.LeastPower
            ? Block.Area * Vector256.Sum(fourths) / (power * power) - GaussianKurtosis
            : 0;
    }

    /// <summary>The share of its strongest values that the next row has too. A row's own offset has no part.</summary>
    [MethodImpl(Jit.Hot)]
    public float Spill()
    {
        Vector256<float> above = default, shared = default, own = default;
        for (int y = 0; y < Size; y++)
        {
            Vector256<float> row = Row(y);
            row -= Vector256.Create(Vector256.Sum(row) / Size);
            shared += row * above * (row * row + above * above);
            own += row * row * row * row * (y is 0 or Size - 1 ? 1 : 2);
            above = row;
        }

        return Vector256.Sum(shared) / (Vector256.Sum(own) + NoiseProfile.LeastPower);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector256<float> Combine(float* w, Vector256<float>* rows) =>
        rows[0] * w[0] + rows[1] * w[1] + (rows[2] * w[2] + rows[3] * w[3])
        + (rows[4] * w[4] + rows[5] * w[5] + (rows[6] * w[6] + rows[7] * w[7]));
}
