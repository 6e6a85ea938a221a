using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Updating;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Shrinking;

/// <summary>
/// The parts of a pyramid's two levels that vary only across, at half the height, and only down, at half the width.
/// Then, for each level, their powers and that of the diagonal detail.
/// </summary>
internal sealed unsafe class PyramidDetails128(Workspace space, Blend128 picture) : RowStage(space, Powers + 6, depth: 5)
{
    public const int Across = 0, Down = 8, MiddleAcross = 16, MiddleDown = 18, Powers = 20;

    public new void Begin(in Tile tile) => base.Begin(tile);

    /// <summary>The four lines of row <paramref name="y"/>, counted at half size.</summary>
    [MethodImpl(Jit.Inline)]
    public float* AcrossAt(int y)
    {
        y = Reflect(y, 2 * Tile.PlaneRows);
        return this[y >> 1] + (Across + 4 * (y & 1)) * Pitch;
    }

    protected override void Fill(int row, float* target)
    {
        Near128 near = Near128.Of(picture, row);
        SplitFine(picture.Samples(2 * row - 1, Blend128.Half, 2), near.Own, picture.Samples(2 * row + 2, Blend128.Half, 2), target);
        SplitMiddle(near, target);
        Pad(target + Down * Pitch, 8, side: 2);
        Pad(target + MiddleDown * Pitch, 8);
    }

    /// <summary>Twice a mean of two, less four times an enlargement, as a difference of plain values.</summary>
    [MethodImpl(Jit.Inline)]
    private static Floats Detail(Floats sum, Floats enlarged, ref Floats power)
    {
        Floats detail = Mad(sum, 0.5f, enlarged * -0.25f);
        power = AddSquare(detail, power);
        return detail;
    }

    [MethodImpl(Jit.Hot)]
    private void SplitFine(float* above, float* own, float* below, float* target)
    {
        for (nint x = 0; x < Tile.Columns; x += Lanes)
        {
            Floats across = default, down = default, diagonal = default;
            for (nint y = 0; y < 2; y++)
            {
                float* half = own + (Blend128.Half + 2 * y) * Pitch + x, to = target + 4 * y * Pitch + x;
                float* before = y == 0 ? above + x : half - 2 * Pitch, after = y == 0 ? half + 2 * Pitch : below + x;
                VectorQuad128 upper = VectorQuad128.Load(own + 8 * y * Pitch + x), lower = VectorQuad128.Load(own + (8 * y + 4) * Pitch + x);
                VectorQuad128 sum = upper + lower, gap = upper - lower;
                VectorQuad128 low = Stencils128.Enlarge(Load(half + Pitch - 1), Load(half), Load(half + Pitch), Load(half + 1));
                new VectorQuad128(Detail(sum.A, low.A, ref across), Detail(sum.B, low.B, ref across),
                    Detail(sum.C, low.C, ref across), Detail(sum.D, low.D, ref across)).Store(to + Across * Pitch);
                new VectorQuad128(
                    Detail(upper.A + upper.B, Stencils128.Lean(half, before), ref down),
                    Detail(upper.C + upper.D, Stencils128.Lean(half + Pitch, before + Pitch), ref down),
                    Detail(lower.A + lower.B, Stencils128.Lean(half, after), ref down),
                    Detail(lower.C + lower.D, Stencils128.Lean(half + Pitch, after + Pitch), ref down)).Store(to + Down * Pitch);
                diagonal = AddSquare(gap.A - gap.B, AddSquare(gap.C - gap.D, diagonal));
            }

            (across * 0.5f).Store(target + Powers * Pitch + x);
            (down * 0.5f).Store(target + (Powers + 1) * Pitch + x);
            (diagonal * (1f / 16)).Store(target + (Powers + 2) * Pitch + x);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void SplitMiddle(Near128 near, float* target)
    {
        for (nint x = 0; x < Tile.Columns; x += Lanes)
        {
            nint at = Blend128.Mean * Pitch + x;
            float* mean = near.Own + at;
            VectorQuad128 h = VectorQuad128.Load(near.Own + Blend128.Half * Pitch + x);
            Floats across = default, down = default;
            new VectorQuad128(
                Detail(h.A + h.C, Stencils128.Lean(mean, mean - 1), ref across),
                Detail(h.B + h.D, Stencils128.Lean(mean, mean + 1), ref across),
                Detail(h.A + h.B, Stencils128.Lean(mean, near.Above + at), ref down),
                Detail(h.C + h.D, Stencils128.Lean(mean, near.Below + at), ref down)).Store(target + MiddleAcross * Pitch + x);
            (across * 8).Store(target + (Powers + 3) * Pitch + x);
            (down * 8).Store(target + (Powers + 4) * Pitch + x);
            Square(h.A - h.B - (h.C - h.D)).Store(target + (Powers + 5) * Pitch + x);
        }
    }
}
