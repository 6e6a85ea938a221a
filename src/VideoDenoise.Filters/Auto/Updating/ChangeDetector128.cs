using VideoDenoise.Filters.Auto.Gates;
using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Updating;

/// <summary>
/// Measures the change between two pictures in each cell, over the power that noise alone would give it. A Haar
/// transform splits it into fine detail, middle detail and a mean.
/// </summary>
internal sealed unsafe class ChangeDetector128 : RowStage
{
    public const int Features = 21;

    /// <summary>The change at half size, times four. Then the same in deviations of its noise.</summary>
    public const int Half = 0, Scaled = 4;

    /// <summary>A cell's mean change, in deviations of its noise.</summary>
    public const int Mean = 16;

    /// <summary>The lines that <see cref="Gains128.Recall"/> fills: the noise's variance, and a <see cref="Past"/>'s maps.</summary>
    public const int Noise = 17, Recalled = 18;

    // Powers of the change and of the base, and the product of their details.
    private const int FineChange = 8, FineBase = 9, MiddleChange = 10, MiddleBase = 11, Product = 12;
    private const int MeanSquare = 13, LastingSum = 14, LastingPower = 15;

    private readonly Gains128 _gains;
    private readonly MatchedFilters128 _matched;
    private Comparison _pictures;

    public ChangeDetector128(Workspace space, Gains128 gains) : base(space, Recalled + Past.Count, depth: 6)
    {
        _gains = gains;
        _matched = new(space, this, Scaled, Mean);
    }

    public void Begin(in Tile tile, in Comparison pictures)
    {
        Begin(tile);
        _matched.Begin(tile);
        _pictures = pictures;
    }

    /// <summary>The rows that a row's features are made from.</summary>
    public Neighbours Around(int row) => new(Near128.Of(_matched, row), this[row - 2], Near128.Of(this, row), this[row + 2],
        Samples(2 * row - 1, Scaled, 2), Samples(2 * row + 2, Scaled, 2));

    [MethodImpl(Jit.Hot)]
    public static void DescribeDetail(in Neighbours rows, nint x, Slots128 features)
    {
        Near128 near = rows.Near.Moved(x);
        Floats fineBase = near.Mean(FineBase * Pitch), middleBase = near.Mean(MiddleBase * Pitch);
        features[0] = Log2(near.Centre(FineChange * Pitch), 0.2f, scale: 2);
        features[1] = Log2(near.Centre(MiddleChange * Pitch), 0.3f);
        features[2] = Log2(near.Mean(FineChange * Pitch), 0.2f, scale: 4);
        features[3] = Log2(near.Mean(MiddleChange * Pitch), 0.2f, scale: 2);

        // Detail of the base that has gone shows as a change that opposes it.
        features[17] = Correlation(
            near.Centre(Product * Pitch), Mad(near.Centre(MiddleBase * Pitch), 0.25f, near.Centre(FineBase * Pitch)));
        features[18] = Correlation(near.Mean(Product * Pitch) * 2, Mad(middleBase, 0.25f, fineBase));
        features[19] = Log2(fineBase, 0.005f, offset: 2);
        features[20] = Log2(middleBase, 0.005f);
    }

    /// <summary>The factors bring each square to a mean of one under noise alone.</summary>
    [MethodImpl(Jit.Hot)]
    public static void DescribeShapes(in Neighbours rows, nint x, Slots128 features)
    {
        Near128 near = rows.Near.Moved(x), matched = rows.Matched.Moved(x);
        features[4] = Log2(Square(Stencils128.Reduce(rows.HalfAbove + x, near.Own + Scaled * Pitch, rows.HalfBelow + x)) * 10.24f, 0.5f);
        features[5] = Log2(Square(Stencils128.Wide(rows.Top, rows.Near, rows.Bottom, Mean * Pitch + x)) * 20.9f, 0.5f);
        features[6] = Log2(near.Mean(MeanSquare * Pitch), 0.3f);
        features[7] = Log2(matched.Centre(MatchedFilters128.Point * Pitch), 4, scale: 2, offset: -5);
        features[8] = Log2(matched.Centre(MatchedFilters128.Blob * Pitch), 4, scale: 2, offset: -5);
        features[9] = Log2(matched.Centre(MatchedFilters128.Line * Pitch), 4, scale: 2, offset: -6);
        features[10] = Log2(matched.Greatest(MatchedFilters128.Blob * Pitch), 4, scale: 2, offset: -6);
        features[11] = Log2(matched.Greatest(MatchedFilters128.Line * Pitch), 4, scale: 2, offset: -7);
        features[12] = Log2(Square(near.Mean(LastingSum * Pitch)) * (16f / 9), 0.5f);
        features[13] = Log2(near.Mean(LastingPower * Pitch), 0.3f, scale: 2);
        features[14] = Log2(near.Centre(LastingPower * Pitch), 0.5f);
        features[15] = Log2(matched.Centre(MatchedFilters128.Disc * Pitch), 4, scale: 2, offset: -5);
        features[16] = Log2(matched.Greatest(MatchedFilters128.Disc * Pitch), 4, scale: 2, offset: -5);
    }

    protected override void Fill(int row, float* target)
    {
        _gains.Recall(row, target);
        Measure(row, target);
        Pad(target, 2 * Scaled, side: 2, reach: 2);
        Pad(target + FineChange * Pitch, Mean - FineChange);
        Pad(target + Mean * Pitch, 1, reach: 2);
    }

    [MethodImpl(Jit.Inline)]
    private static Floats Correlation(Floats product, Floats power) =>
        Within((product + product) / Vector128.Sqrt(power + All(0.01f)), 6);

    /// <summary>The sum of a square of four, and its three details. Each is twice the orthonormal one.</summary>
    [MethodImpl(Jit.Inline)]
    private static VectorQuad128 Haar(Floats a, Floats b, Floats c, Floats d)
    {
        Floats upper = a + b, lower = c + d, upperGap = a - b, lowerGap = c - d;
        return new(upper + lower, upper - lower, upperGap + lowerGap, upperGap - lowerGap);
    }

    [MethodImpl(Jit.Inline)]
    private static Floats AddDetails(in VectorQuad128 x, in VectorQuad128 y, Floats sum) =>
        Mad(x.B, y.B, Mad(x.C, y.C, Mad(x.D, y.D, sum)));

    [MethodImpl(Jit.Hot)]
    private void Measure(int row, float* target)
    {
        float[] levels = _pictures.Noise.Levels;
        float fine = 1 / (48 * levels[0]), middle = 1 / (48 * levels[1]), low = 0.5f / (levels[1] + levels[2]);
        nint stride = _pictures.Base.Stride;
        float* known = _pictures.Base[Tile.Cell * row] + Tile.Cell * Tile.Left;
        float* seen = _pictures.Other[Tile.Cell * row] + Tile.Cell * Tile.Left;
        Floats offset = All(4 * _pictures.Offset);
        Floats* sums = stackalloc Floats[4];
        for (float* end = target + Tile.Columns; target < end; target += Lanes, known += 4 * Lanes, seen += 4 * Lanes)
        {
            Floats ofChange = default, ofBase = default, product = default;
            for (nint half = 0; half < 2; half++)
            {
                float* first = known + 2 * half * stride, second = seen + 2 * half * stride;
                VectorQuad128 upper = VectorQuad128.LoadPhases(first), lower = VectorQuad128.LoadPhases(first + stride);
                VectorQuad128 above = VectorQuad128.LoadPhases(second) - upper;
                VectorQuad128 below = VectorQuad128.LoadPhases(second + stride) - lower;
                VectorQuad128 p = Haar(upper.A, upper.B, lower.A, lower.B), d = Haar(above.A, above.B, below.A, below.B);
                (ofChange, ofBase, product) = (AddDetails(d, d, ofChange), AddDetails(p, p, ofBase), AddDetails(d, p, product));
                sums[2 * half] = p.A;
                (d.A - offset).Store(target + (Half + 2 * half) * Pitch);
                p = Haar(upper.C, upper.D, lower.C, lower.D);
                d = Haar(above.C, above.D, below.C, below.D);
                (ofChange, ofBase, product) = (AddDetails(d, d, ofChange), AddDetails(p, p, ofBase), AddDetails(d, p, product));
                sums[2 * half + 1] = p.A;
                (d.A - offset).Store(target + (Half + 2 * half + 1) * Pitch);
            }

            VectorQuad128 h = VectorQuad128.Load(target + Half * Pitch);
            VectorQuad128 change = Haar(h.A, h.B, h.C, h.D), own = Haar(sums[0], sums[1], sums[2], sums[3]);
            Floats unit = Floats.One / Load(target + Noise * Pitch), fineUnit = unit * fine, middleUnit = unit * middle;
            (ofChange * fineUnit).Store(target + FineChange * Pitch);
            (ofBase * fineUnit).Store(target + FineBase * Pitch);
            (AddDetails(change, change, default) * middleUnit).Store(target + MiddleChange * Pitch);
            (AddDetails(own, own, default) * middleUnit).Store(target + MiddleBase * Pitch);
            Mad(AddDetails(change, own, default) * middleUnit, 0.25f, product * fineUnit).Store(target + Product * Pitch);
            Accumulate(h, Vector128.Sqrt(unit * low), target);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Accumulate(in VectorQuad128 half, Floats scale, float* target)
    {
        VectorQuad128 z = new(half.A * scale, half.B * scale, half.C * scale, half.D * scale);
        z.Store(target + Scaled * Pitch);
        Floats mean = (z.A + z.B + (z.C + z.D)) * 0.5f, tiny = All(Tiny);
        mean.Store(target + Mean * Pitch);
        (mean * mean).Store(target + MeanSquare * Pitch);
        VectorQuad128 sum = VectorQuad128.Load(target + (Recalled + Past.Lasting) * Pitch);
        sum = new(Mad(sum.A, 0.75f, Mad(z.A, 0.66f, tiny)), Mad(sum.B, 0.75f, Mad(z.B, 0.66f, tiny)),
            Mad(sum.C, 0.75f, Mad(z.C, 0.66f, tiny)), Mad(sum.D, 0.75f, Mad(z.D, 0.66f, tiny)));
        sum.Store(target + (Recalled + Past.Lasting) * Pitch);
        (sum.A + sum.B + (sum.C + sum.D)).Store(target + LastingSum * Pitch);
        (AddDetails(sum, sum, sum.A * sum.A) * 0.25f).Store(target + LastingPower * Pitch);
    }

    /// <summary>See <see cref="Around"/>.</summary>
    internal readonly struct Neighbours(Near128 matched, float* top, Near128 near, float* bottom, float* halfAbove, float* halfBelow)
    {
        public readonly Near128 Matched = matched, Near = near;
        public readonly float* Top = top, Bottom = bottom, HalfAbove = halfAbove, HalfBelow = halfBelow;
    }
}
