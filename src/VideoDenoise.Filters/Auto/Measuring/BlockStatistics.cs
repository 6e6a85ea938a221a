using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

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

    public BlockStatistics First => new(first, 1, first, 0, stride);

    [MethodImpl(Jit.Inline)]
    public Vector256<float> Row(int y) =>
        Vector256.Load(first + y * stride) * a + Vector256.Load(second + y * stride) * b;

    /// <summary>
    /// Of a difference: what a further shift by a fraction of a pixel leaves, written into <paramref name="room"/>. A
    /// shift explains a little of any noise, so one that explains no more than that is not made.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public BlockStatistics Aligned(float* room, out float explained)
    {
        // A slope's taps, which hold up to two thirds of the highest frequency.
        const float Near = 0.8f, Far = -0.22f;
        Vector256<float>* across = stackalloc Vector256<float>[Size], down = stackalloc Vector256<float>[Size];
        Vector256<float> mean = Vector256.Create(Mean()), xx = default, xy = default, yy = default, xd = default, yd = default, dd = default;
        for (int y = 0; y < Size; y++)
        {
            nint at = y * stride;
            Vector256<float> gap = Row(y) - mean;
            Vector256<float> u = across[y] = Rise(at, 1) * Near + Rise(at, 2) * Far;
            Vector256<float> v = down[y] = Rise(at, stride) * Near + Rise(at, 2 * stride) * Far;
            (xx, xy, yy, xd, yd, dd) = (xx + u * u, xy + u * v, yy + v * v, xd + u * gap, yd + v * gap, dd + gap * gap);
        }

        (double uu, double uv, double vv) = (Vector256.Sum(xx) * 1.01 + 1, Vector256.Sum(xy), Vector256.Sum(yy) * 1.01 + 1);
        (double ud, double vd, double determinant) = (Vector256.Sum(xd), Vector256.Sum(yd), uu * vv - uv * uv);
        (double shiftX, double shiftY) = ((vv * ud - uv * vd) / determinant, (uu * vd - uv * ud) / determinant);
        explained = (float)(shiftX * ud + shiftY * vd) / (Vector256.Sum(dd) + NoiseProfile.LeastPower);
        float share = Numbers.Ramp(explained, NoiseRule.ChanceShift, NoiseRule.FullShift);
        if (share == 0)
        {
            return this;
        }

        for (int y = 0; y < Size; y++)
        {
            (Row(y) - across[y] * (share * (float)shiftX) - down[y] * (share * (float)shiftY)).Store(room + y * Size);
        }

        return new(room, 1, room, 0, Size);
    }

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

    /// <summary>
    /// The skewness of what differs between the two blocks, or of the first alone. A difference is always symmetric, so
    /// its power is set against the first block's own values.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public float Skewness()
    {
        BlockStatistics own = First;
        Vector256<float> mean = Vector256.Create(Mean()), ownMean = Vector256.Create(own.Mean());
        Vector256<float> squares = default, ownSquares = default, products = default;
        for (int y = 0; y < Size; y++)
        {
            Vector256<float> gap = Row(y) - mean, ownGap = own.Row(y) - ownMean;
            (squares, ownSquares, products) = (squares + gap * gap, ownSquares + ownGap * ownGap, products + gap * gap * ownGap);
        }

        float deviation = MathF.Sqrt(Vector256.Sum(ownSquares) / Block.Area);
        return Vector256.Sum(products) / (a * a * Vector256.Sum(squares) * deviation + NoiseProfile.LeastPower);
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

    /// <summary>How far the two blocks' sum rises from a step before a place to a step after it.</summary>
    [MethodImpl(Jit.Inline)]
    private Vector256<float> Rise(nint at, nint step) =>
        Vector256.Load(first + at + step) - Vector256.Load(first + at - step) + (Vector256.Load(second + at + step) - Vector256.Load(second + at - step));

    [MethodImpl(Jit.Inline)]
    private static Vector256<float> Combine(float* w, Vector256<float>* rows) =>
        rows[0] * w[0] + rows[1] * w[1] + (rows[2] * w[2] + rows[3] * w[3])
        + (rows[4] * w[4] + rows[5] * w[5] + (rows[6] * w[6] + rows[7] * w[7]));
}
