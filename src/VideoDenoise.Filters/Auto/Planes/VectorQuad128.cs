using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>Four vectors in registers, such as a row of a cell, for a cell in each lane.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct VectorQuad128(Floats a, Floats b, Floats c, Floats d)
{
    public readonly Floats A = a, B = b, C = c, D = d;

    [MethodImpl(Jit.Inline)]
    public static VectorQuad128 operator +(in VectorQuad128 x, in VectorQuad128 y) =>
        new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

    [MethodImpl(Jit.Inline)]
    public static VectorQuad128 operator -(in VectorQuad128 x, in VectorQuad128 y) =>
        new(x.A - y.A, x.B - y.B, x.C - y.C, x.D - y.D);

    /// <summary><paramref name="step"/> is in floats.</summary>
    [MethodImpl(Jit.Inline)]
    public static VectorQuad128 Load(float* source, nint step = RowStage.Pitch) => new(
        Vector128.Load(source), Vector128.Load(source + step), Vector128.Load(source + 2 * step),
        Vector128.Load(source + 3 * step));

    /// <summary>From a row of a plane.</summary>
    [MethodImpl(Jit.Inline)]
    public static VectorQuad128 LoadPhases(float* row) => Phases.Split(Load(row, Lanes));

    [MethodImpl(Jit.Inline)]
    public void Store(float* target, nint step = RowStage.Pitch)
    {
        A.Store(target);
        B.Store(target + step);
        C.Store(target + 2 * step);
        D.Store(target + 3 * step);
    }

    [MethodImpl(Jit.Inline)]
    public void StorePhases(float* row) => Phases.Join(this).Store(row, Lanes);

    /// <summary>Transposes each 4x4 square of lanes.</summary>
    [MethodImpl(Jit.Inline)]
    public VectorQuad128 Transpose()
    {
        Floats evenAb = Shuffles.EvensByFour(A, B), evenCd = Shuffles.EvensByFour(C, D);
        Floats oddAb = Shuffles.OddsByFour(A, B), oddCd = Shuffles.OddsByFour(C, D);
        return new(
            Shuffles.EvensByFour(evenAb, evenCd), Shuffles.EvensByFour(oddAb, oddCd),
            Shuffles.OddsByFour(evenAb, evenCd), Shuffles.OddsByFour(oddAb, oddCd));
    }
}
