using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>Three neighbouring rows of maps. Each filter is given a place in them: a line's offset plus a column.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct Near128(float* above, float* own, float* below)
{
    public readonly float* Above = above, Own = own, Below = below;

    [MethodImpl(Jit.Inline)]
    public static Near128 Of(RowStage stage, int row) => new(stage[row - 1], stage[row], stage[row + 1]);

    [MethodImpl(Jit.Inline)]
    public Near128 Moved(nint by) => new(Above + by, Own + by, Below + by);

    [MethodImpl(Jit.Inline)]
    public Floats Centre(nint at) => Load(Own + at);

    /// <summary>Weighted 1 2 1 both ways.</summary>
    [MethodImpl(Jit.Inline)]
    public Floats Mean(nint at) => Mad(Column(at), 2, Column(at - 1) + Column(at + 1)) * (1f / 16);

    /// <summary>Weighted 1 2 1.</summary>
    [MethodImpl(Jit.Inline)]
    public Floats Column(nint at) => Mad(Load(Own + at), 2, Load(Above + at) + Load(Below + at));

    [MethodImpl(Jit.Inline)]
    public Floats Greatest(nint at) => Max(Max(Greatest(Above + at), Greatest(Own + at)), Greatest(Below + at));

    [MethodImpl(Jit.Inline)]
    private static Floats Greatest(float* at) => Max(Max(Load(at - 1), Load(at)), Load(at + 1));
}

/// <summary>More filters on maps.</summary>
internal static unsafe class Stencils128
{
    private const int Pitch = RowStage.Pitch;

    /// <summary>The mean of five rows of five, weighted 1 2 2 2 1 both ways.</summary>
    [MethodImpl(Jit.Hot)]
    public static Floats Wide(float* top, in Near128 near, float* bottom, nint at) => Mad(
        Five(near.Above + at) + Five(near.Own + at) + Five(near.Below + at), 2, Five(top + at) + Five(bottom + at))
        * (1f / 64);

    /// <summary>A cell's mean, weighted 1 3 3 1 both ways, of a picture at half size.</summary>
    [MethodImpl(Jit.Inline)]
    public static Floats Reduce(float* above, float* own, float* below) =>
        Mad(Four(own) + Four(own + 2 * Pitch), 3, Four(above) + Four(below)) * (1f / 64);

    /// <summary>Four times the bilinear enlargement of a cell's two samples, with those before and after them.</summary>
    [MethodImpl(Jit.Inline)]
    public static VectorQuad128 Enlarge(Floats before, Floats a, Floats b, Floats after) =>
        new(Mad(a, 3, before), Mad(a, 3, b), Mad(b, 3, a), Mad(b, 3, after));

    /// <summary>Sixteen times a row of the enlargement of a half-size picture, from its two nearest rows.</summary>
    [MethodImpl(Jit.Inline)]
    public static VectorQuad128 Enlarge(float* near, float* far) => Enlarge(
        Lean(near + Pitch - 1, far + Pitch - 1), Lean(near, far), Lean(near + Pitch, far + Pitch), Lean(near + 1, far + 1));

    /// <summary>Sixteen times the enlargement of a map, as a cell's 2x2 samples.</summary>
    [MethodImpl(Jit.Inline)]
    public static VectorQuad128 Enlarge(in Near128 rows, nint at)
    {
        Floats left = Load(rows.Own + at - 1), own = Load(rows.Own + at), right = Load(rows.Own + at + 1);
        Floats upper = Mad(own, 3, Load(rows.Above + at)), lower = Mad(own, 3, Load(rows.Below + at));
        return new(
            Mad(upper, 3, Mad(left, 3, Load(rows.Above + at - 1))), Mad(upper, 3, Mad(right, 3, Load(rows.Above + at + 1))),
            Mad(lower, 3, Mad(left, 3, Load(rows.Below + at - 1))), Mad(lower, 3, Mad(right, 3, Load(rows.Below + at + 1))));
    }

    [MethodImpl(Jit.Inline)]
    public static Floats Lean(float* near, float* far) => Mad(Load(near), 3, Load(far));

    [MethodImpl(Jit.Inline)]
    private static Floats Five(float* at) => Mad(Load(at - 1) + Load(at) + Load(at + 1), 2, Load(at - 2) + Load(at + 2));

    [MethodImpl(Jit.Inline)]
    private static Floats Four(float* at) => Mad(Load(at) + Load(at + Pitch), 3, Load(at + Pitch - 1) + Load(at + 1));
}
