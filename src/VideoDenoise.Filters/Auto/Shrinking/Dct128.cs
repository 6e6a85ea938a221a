using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;

namespace VideoDenoise.Filters.Auto.Shrinking;

/// <summary>
/// The 8-point DCT of Arai, Agui and Nakajima, on a block in each lane. It needs five multiplications because it leaves
/// the coefficients scaled (see <see cref="Block.FastScale"/>); there and back multiplies by 8.
/// </summary>
internal static class Dct128
{
    private const float Cos2 = 0.92387953f, Cos4 = 0.70710678f, Cos6 = 0.38268343f;

    [MethodImpl(Jit.Inline)]
    public static void Forward(
        in VectorQuad128 low, in VectorQuad128 high, out VectorQuad128 slow, out VectorQuad128 quick)
    {
        Vector128<float> sum0 = low.A + high.D, sum1 = low.B + high.C, sum2 = low.C + high.B, sum3 = low.D + high.A;
        Vector128<float> gap0 = low.A - high.D, gap1 = low.B - high.C, gap2 = low.C - high.B, gap3 = low.D - high.A;

        Vector128<float> outer = sum0 + sum3, inner = sum1 + sum2, bow = sum0 - sum3, bend = sum1 - sum2 + bow;

        Vector128<float> near = gap3 + gap2, middle = gap2 + gap1, far = gap1 + gap0;
        Vector128<float> fine = Mad(near, Vector128.Create(Cos2), far * -Cos6),
            coarse = Mad(far, Vector128.Create(Cos2), near * Cos6);
        Vector128<float> plus = Mad(middle, Vector128.Create(Cos4), gap0),
            minus = Mad(middle, Vector128.Create(-Cos4), gap0);
        slow = new(outer + inner, plus + coarse, Mad(bend, Vector128.Create(Cos4), bow), minus - fine);
        quick = new(outer - inner, minus + fine, Mad(bend, Vector128.Create(-Cos4), bow), plus - coarse);
    }

    [MethodImpl(Jit.Inline)]
    public static void Inverse(
        in VectorQuad128 slow, in VectorQuad128 quick, out VectorQuad128 low, out VectorQuad128 high)
    {
        Vector128<float> outer = slow.A + quick.A, inner = slow.A - quick.A;
        Vector128<float> bow = slow.C + quick.C;
        Vector128<float> bend = Mad(quick.C - slow.C, Vector128.Create(2 * Cos4), bow);
        Vector128<float> sum0 = outer + bow, sum3 = outer - bow, sum1 = inner - bend, sum2 = inner + bend;

        Vector128<float> plus = slow.B + quick.D, coarse = slow.B - quick.D;
        Vector128<float> minus = quick.B + slow.D, fine = quick.B - slow.D;
        Vector128<float> gap0 = plus + minus;
        Vector128<float> gap1 = Mad(coarse, Vector128.Create(2 * Cos2), fine * (-2 * Cos6)) - gap0;
        Vector128<float> gap2 = (plus - minus) * (2 * Cos4) - gap1;
        Vector128<float> gap3 = Mad(fine, Vector128.Create(2 * Cos2), coarse * (2 * Cos6)) - gap2;

        low = new(sum0 + gap0, sum1 + gap1, sum2 + gap2, sum3 + gap3);
        high = new(sum3 - gap3, sum2 - gap2, sum1 - gap1, sum0 - gap0);
    }
}
