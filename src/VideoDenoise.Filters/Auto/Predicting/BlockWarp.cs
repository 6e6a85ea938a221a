using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Predicting;

/// <summary>
/// Interpolates a row of 8x8 blocks, each from the 13x13 samples at its own place. Lines 0 and 1 of <c>plan</c> hold
/// that corner's column and row, and then come six taps across and six down.
/// </summary>
internal static unsafe class BlockWarp
{
    public const int Taps = 6, Span = Block.Size + Taps - 1, Lines = 2 + 2 * Taps;

    [MethodImpl(Jit.Hot)]
    public static void Narrow(ReadOnlySurface past, float* plan, nint pitch, int blocks, float* target, nint stride)
    {
        Vector256<float>* rows = stackalloc Vector256<float>[Span];
        for (float* end = plan + blocks; plan < end; plan++, target += Block.Size)
        {
            float* at = past[((int*)plan)[pitch]] + *(int*)plan, taps = plan + 2 * pitch;
            Vector256<float> a = Vector256.Create(*taps), b = Vector256.Create(*(taps += pitch));
            Vector256<float> c = Vector256.Create(*(taps += pitch)), d = Vector256.Create(*(taps += pitch));
            Vector256<float> e = Vector256.Create(*(taps += pitch)), f = Vector256.Create(*(taps += pitch));
            for (nint y = 0; y < Span; y++, at += past.Stride)
            {
                rows[y] = Lanes256.Mad(Vector256.Load(at), a, Lanes256.Mad(Vector256.Load(at + 1), b,
                    Lanes256.Mad(Vector256.Load(at + 2), c, Lanes256.Mad(Vector256.Load(at + 3), d,
                        Lanes256.Mad(Vector256.Load(at + 4), e, Vector256.Load(at + 5) * f)))));
            }

            (a, b) = (Vector256.Create(*(taps += pitch)), Vector256.Create(*(taps += pitch)));
            (c, d) = (Vector256.Create(*(taps += pitch)), Vector256.Create(*(taps += pitch)));
            (e, f) = (Vector256.Create(*(taps += pitch)), Vector256.Create(taps[pitch]));
            float* coming = at + Block.Size * past.Stride;
            at = target;
            for (Vector256<float>* row = rows; row < rows + Block.Size; row++, at += stride, coming += past.Stride)
            {
                Numbers.Prefetch(coming);
                Lanes256.Mad(row[0], a, Lanes256.Mad(row[1], b, Lanes256.Mad(row[2], c, Lanes256.Mad(row[3], d,
                    Lanes256.Mad(row[4], e, row[5] * f))))).Store(at);
            }
        }
    }

    /// <summary>A vector of sixteen holds a whole row of the source, and then two rows of the block.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Wide(ReadOnlySurface past, float* plan, nint pitch, int blocks, float* target, nint stride)
    {
        Vector512<int> one = Vector512<int>.One;
        Vector512<int> at0 = Vector512.Create(0, 1, 2, 3, 4, 5, 6, 7, 16, 17, 18, 19, 20, 21, 22, 23);
        Vector512<int> at1 = at0 + one, at2 = at1 + one, at3 = at2 + one, at4 = at3 + one, at5 = at4 + one;
        nint step = past.Stride;
        for (float* end = plan + blocks; plan < end; plan++, target += Block.Size)
        {
            float* at = past[((int*)plan)[pitch]] + *(int*)plan, taps = plan + 2 * pitch, to = target;
            Vector512<float> x0 = Vector512.Create(*taps), x1 = Vector512.Create(*(taps += pitch));
            Vector512<float> x2 = Vector512.Create(*(taps += pitch)), x3 = Vector512.Create(*(taps += pitch));
            Vector512<float> x4 = Vector512.Create(*(taps += pitch)), x5 = Vector512.Create(*(taps += pitch));
            Vector512<float> y0 = Vector512.Create(*(taps += pitch)), y1 = Vector512.Create(*(taps += pitch));
            Vector512<float> y2 = Vector512.Create(*(taps += pitch)), y3 = Vector512.Create(*(taps += pitch));
            Vector512<float> y4 = Vector512.Create(*(taps += pitch)), y5 = Vector512.Create(taps[pitch]);
            Vector512<float> a = Vector512.Load(at), b = Vector512.Load(at += step), c = Vector512.Load(at += step);
            Vector512<float> d = Vector512.Load(at += step), e = Vector512.Load(at += step);

            // Two blocks share a cache line, so each asks for half of the rows that coming blocks will need.
            nint half = ((nint)plan >> 2 & 1) * (Block.Size / 2);
            float* coming = at + (2 * Block.Size + 1 + half) * step, written = to + (Block.Size + half) * stride;
            for (int pair = 0; pair < Block.Size / 2; pair++, to += 2 * stride, coming += step, written += stride)
            {
                Numbers.Prefetch(coming);
                Numbers.Prefetch(written);
                Vector512<float> f = Vector512.Load(at += step), g = Vector512.Load(at += step);
                Vector512<float> upper = Lanes512.Mad(f, y5, Lanes512.Mad(e, y4, Lanes512.Mad(d, y3,
                    Lanes512.Mad(c, y2, Lanes512.Mad(b, y1, a * y0)))));
                Vector512<float> lower = Lanes512.Mad(g, y5, Lanes512.Mad(f, y4, Lanes512.Mad(e, y3,
                    Lanes512.Mad(d, y2, Lanes512.Mad(c, y1, b * y0)))));
                Vector512<float> both = Lanes512.Mad(Shuffles.Pick(upper, lower, at0), x0,
                    Lanes512.Mad(Shuffles.Pick(upper, lower, at1), x1, Shuffles.Pick(upper, lower, at2) * x2))
                    + Lanes512.Mad(Shuffles.Pick(upper, lower, at3), x3,
                        Lanes512.Mad(Shuffles.Pick(upper, lower, at4), x4, Shuffles.Pick(upper, lower, at5) * x5));
                both.GetLower().Store(to);
                both.GetUpper().Store(to + stride);
                (a, b, c, d, e) = (c, d, e, f, g);
            }
        }
    }
}
