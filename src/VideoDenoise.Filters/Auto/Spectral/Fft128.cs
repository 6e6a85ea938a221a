using static VideoDenoise.Filters.Auto.Planes.Lanes128;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// The Fourier transform in place, of a series in each lane. Real and imaginary parts alternate. The spectrum is in
/// bit-reversed order, and there and back multiplies by the length, which is a power of two.
/// </summary>
internal static unsafe class Fft128
{
    /// <summary><paramref name="turns"/> holds the real and imaginary parts of e^(-2πik / length).</summary>
    [MethodImpl(Jit.Hot)]
    public static void Forward(Vector128<float>* series, nint length, float* turns)
    {
        nint span = length, step = 2;
        for (; span >= 4; span /= 4, step *= 4)
        {
            nint q = span / 2;
            for (Vector128<float>* group = series; group < series + 2 * length; group += 2 * span)
            {
                nint turn = 0;
                for (Vector128<float>* a = group; a < group + q; a += 2, turn += step)
                {
                    Vector128<float>* b = a + q, c = b + q, d = c + q;
                    Vector128<float> sumRe = a[0] + c[0], sumIm = a[1] + c[1], gapRe = a[0] - c[0], gapIm = a[1] - c[1];
                    Vector128<float> oddRe = b[0] + d[0], oddIm = b[1] + d[1], turnRe = b[1] - d[1], turnIm = d[0] - b[0];
                    a[0] = sumRe + oddRe;
                    a[1] = sumIm + oddIm;
                    if (turn == 0)
                    {
                        b[0] = sumRe - oddRe;
                        b[1] = sumIm - oddIm;
                        c[0] = gapRe + turnRe;
                        c[1] = gapIm + turnIm;
                        d[0] = gapRe - turnRe;
                        d[1] = gapIm - turnIm;
                        continue;
                    }

                    Turn(sumRe - oddRe, sumIm - oddIm, turns + 2 * turn, out b[0], out b[1]);
                    Turn(gapRe + turnRe, gapIm + turnIm, turns + turn, out c[0], out c[1]);
                    Turn(gapRe - turnRe, gapIm - turnIm, turns + 3 * turn, out d[0], out d[1]);
                }
            }
        }

        if (span == 2)
        {
            Pairs(series, length);
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Inverse(Vector128<float>* series, nint length, float* turns)
    {
        nint span = 4;
        if (nint.Log2(length) % 2 == 1)
        {
            Pairs(series, length);
            span = 8;
        }

        for (nint step = 2 * length >> (int)nint.Log2(span); span <= length; span *= 4, step /= 4)
        {
            nint q = span / 2;
            for (Vector128<float>* group = series; group < series + 2 * length; group += 2 * span)
            {
                nint turn = 0;
                for (Vector128<float>* a = group; a < group + q; a += 2, turn += step)
                {
                    Vector128<float>* b = a + q, c = b + q, d = c + q;
                    Vector128<float> bRe = b[0], bIm = b[1], cRe = c[0], cIm = c[1], dRe = d[0], dIm = d[1];
                    if (turn != 0)
                    {
                        // Swapping the parts before and after turns the other way.
                        Turn(bIm, bRe, turns + 2 * turn, out bIm, out bRe);
                        Turn(cIm, cRe, turns + turn, out cIm, out cRe);
                        Turn(dIm, dRe, turns + 3 * turn, out dIm, out dRe);
                    }

                    Vector128<float> sumRe = a[0] + bRe, sumIm = a[1] + bIm, oddRe = a[0] - bRe, oddIm = a[1] - bIm;
                    Vector128<float> gapRe = cRe + dRe, gapIm = cIm + dIm, turnRe = cRe - dRe, turnIm = cIm - dIm;
                    a[0] = sumRe + gapRe;
                    a[1] = sumIm + gapIm;
                    b[0] = oddRe - turnIm;
                    b[1] = oddIm + turnRe;
                    c[0] = sumRe - gapRe;
                    c[1] = sumIm - gapIm;
                    d[0] = oddRe + turnIm;
                    d[1] = oddIm - turnRe;
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Pairs(Vector128<float>* series, nint length)
    {
        for (Vector128<float>* a = series; a < series + 2 * length; a += 4)
        {
            Vector128<float> re = a[0], im = a[1], nextRe = a[2], nextIm = a[3];
            a[0] = re + nextRe;
            a[1] = im + nextIm;
            a[2] = re - nextRe;
            a[3] = im - nextIm;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Turn(
        Vector128<float> re, Vector128<float> im, float* by, out Vector128<float> newRe, out Vector128<float> newIm)
    {
        Vector128<float> cosine = Vector128.Create(by[0]), sine = Vector128.Create(by[1]);
        newRe = Mad(re, cosine, im * -sine);
        newIm = Mad(im, cosine, re * sine);
    }
}
