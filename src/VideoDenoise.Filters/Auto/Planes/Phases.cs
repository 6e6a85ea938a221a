using System.Runtime.Intrinsics.X86;

namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>
/// Splits four vectors' worth of a row into its column phases, so that a lane is a cell, and joins them again.
/// </summary>
internal static class Phases
{
    [MethodImpl(Jit.Inline)]
    public static VectorQuad128 Split(in VectorQuad128 row) => row.Transpose();

    [MethodImpl(Jit.Inline)]
    public static VectorQuad128 Join(in VectorQuad128 phases) => phases.Transpose();

    [MethodImpl(Jit.Inline)]
    public static VectorQuad256 Split(in VectorQuad256 row) =>
        new VectorQuad256(Lowers(row.A, row.C), Uppers(row.A, row.C), Lowers(row.B, row.D), Uppers(row.B, row.D)).Transpose();

    [MethodImpl(Jit.Inline)]
    public static VectorQuad256 Join(in VectorQuad256 phases)
    {
        VectorQuad256 cells = phases.Transpose();
        return new(Lowers(cells.A, cells.B), Lowers(cells.C, cells.D), Uppers(cells.A, cells.B), Uppers(cells.C, cells.D));
    }

    [MethodImpl(Jit.Inline)]
    public static VectorQuad512 Split(in VectorQuad512 row)
    {
        (Vector512<float> a, Vector512<float> b) = (Shuffles.Evens(row.A, row.B), Shuffles.Odds(row.A, row.B));
        (Vector512<float> c, Vector512<float> d) = (Shuffles.Evens(row.C, row.D), Shuffles.Odds(row.C, row.D));
        return new(Shuffles.Evens(a, c), Shuffles.Evens(b, d), Shuffles.Odds(a, c), Shuffles.Odds(b, d));
    }

    [MethodImpl(Jit.Inline)]
    public static VectorQuad512 Join(in VectorQuad512 phases)
    {
        (Vector512<float> a, Vector512<float> c) = Shuffles.Zip(phases.A, phases.C);
        (Vector512<float> b, Vector512<float> d) = Shuffles.Zip(phases.B, phases.D);
        (Vector512<float> First, Vector512<float> Second) lower = Shuffles.Zip(a, b), upper = Shuffles.Zip(c, d);
        return new(lower.First, lower.Second, upper.First, upper.Second);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector256<float> Lowers(Vector256<float> a, Vector256<float> b) =>
        Avx.IsSupported ? Avx.Permute2x128(a, b, 0x20) : Vector256.Create(a.GetLower(), b.GetLower());

    [MethodImpl(Jit.Inline)]
    private static Vector256<float> Uppers(Vector256<float> a, Vector256<float> b) =>
        Avx.IsSupported ? Avx.Permute2x128(a, b, 0x31) : Vector256.Create(a.GetUpper(), b.GetUpper());
}
