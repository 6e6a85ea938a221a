namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>Four vectors in registers, such as half a row or column of a block, for a block in each lane.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct VectorQuad128(
    Vector128<float> a, Vector128<float> b, Vector128<float> c, Vector128<float> d)
{
    public readonly Vector128<float> A = a, B = b, C = c, D = d;

    [MethodImpl(Jit.Inline)]
    public static VectorQuad128 Load(Vector128<float>* source, nint step) =>
        new(source[0], source[step], source[2 * step], source[3 * step]);

    [MethodImpl(Jit.Inline)]
    public void Store(Vector128<float>* target, nint step)
    {
        target[0] = A;
        target[step] = B;
        target[2 * step] = C;
        target[3 * step] = D;
    }

    /// <summary>
    /// Transposes each 4x4 square of lanes, which turns runs of pixels into a block in each lane, and back.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public VectorQuad128 Transpose()
    {
        Vector128<float> evenAb = Shuffles.EvensByFour(A, B), evenCd = Shuffles.EvensByFour(C, D);
        Vector128<float> oddAb = Shuffles.OddsByFour(A, B), oddCd = Shuffles.OddsByFour(C, D);
        return new(
            Shuffles.EvensByFour(evenAb, evenCd), Shuffles.EvensByFour(oddAb, oddCd),
            Shuffles.OddsByFour(evenAb, evenCd), Shuffles.OddsByFour(oddAb, oddCd));
    }
}
