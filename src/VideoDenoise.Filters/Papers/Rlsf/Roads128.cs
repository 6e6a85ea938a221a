namespace VideoDenoise.Filters.Papers.Rlsf;

/// <summary>Sums a pixel's alpha smallest distances to each window in a column of 3x3 windows.</summary>
internal static unsafe class Roads128
{
    private static int Words => Vector128<ushort>.Count;

    /// <summary>
    /// <paramref name="distances"/> holds, for each of <paramref name="side"/> columns of windows, three lines for
    /// each of side + 2 rows. For each window it stores one vector: what its sum falls short of
    /// <paramref name="support"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Measure<TAlpha>(ushort** distances, nint x, nint side, ushort support, ushort* shortfalls)
        where TAlpha : ICount
    {
        Vector128<ushort> supports = Vector128.Create(support);
        for (nint column = 0; column < side; column++)
        {
            // Two windows, one above the other, share two rows: b and c are merged once, to meet first a and then d.
            Sorting128.LoadOrdered(distances[0] + x, distances[1] + x, distances[2] + x,
                out Vector128<ushort> a0, out Vector128<ushort> a1, out Vector128<ushort> a2);
            Sorting128.LoadOrdered(distances[3] + x, distances[4] + x, distances[5] + x,
                out Vector128<ushort> b0, out Vector128<ushort> b1, out Vector128<ushort> b2);
            distances += 6;
            for (nint left = side; ; left -= 2, distances += 6, shortfalls += 2 * Words)
            {
                Sorting128.LoadOrdered(distances[0] + x, distances[1] + x, distances[2] + x,
                    out Vector128<ushort> c0, out Vector128<ushort> c1, out Vector128<ushort> c2);
                Vector128<ushort> m0 = b0, m1 = c0, m2 = b1, m3 = c1, m4 = b2, m5 = c2;
                Sorting128.Order(ref m0, ref m1);
                Sorting128.Order(ref m2, ref m3);
                Sorting128.Order(ref m4, ref m5);
                Sorting128.Order(ref m1, ref m4);
                Sorting128.Order(ref m1, ref m2);
                Sorting128.Order(ref m3, ref m4);
                Shortfall<TAlpha>(supports, m0, m1, m2, m3, m4, m5, a0, a1, a2).Store(shortfalls);
                if (left == 1)
                {
                    break;
                }

                Sorting128.LoadOrdered(distances[3] + x, distances[4] + x, distances[5] + x, out b0, out b1, out b2);
                Shortfall<TAlpha>(supports, m0, m1, m2, m3, m4, m5, b0, b1, b2).Store(shortfalls + Words);
                a0 = c0;
                a1 = c1;
                a2 = c2;
            }

            distances += 3;
            shortfalls += Words;
        }
    }

    // Of an ordered six and an ordered three, the alpha smallest are the lesser of each pair whose places add up to
    // alpha - 1.
    [MethodImpl(Jit.Inline)]
    private static Vector128<ushort> Shortfall<TAlpha>(
        Vector128<ushort> rest,
        Vector128<ushort> m0, Vector128<ushort> m1, Vector128<ushort> m2, Vector128<ushort> m3, Vector128<ushort> m4, Vector128<ushort> m5,
        Vector128<ushort> t0, Vector128<ushort> t1, Vector128<ushort> t2) where TAlpha : ICount
    {
        rest = Take(rest, m0, TAlpha.Value - 1, t0, t1, t2);
        rest = Take(rest, m1, TAlpha.Value - 2, t0, t1, t2);
        rest = Take(rest, m2, TAlpha.Value - 3, t0, t1, t2);
        rest = Take(rest, m3, TAlpha.Value - 4, t0, t1, t2);
        rest = Take(rest, m4, TAlpha.Value - 5, t0, t1, t2);
        rest = Take(rest, m5, TAlpha.Value - 6, t0, t1, t2);
        rest = TAlpha.Value > 6 ? Vector128.SubtractSaturate(rest, t0) : rest;
        rest = TAlpha.Value > 7 ? Vector128.SubtractSaturate(rest, t1) : rest;
        return TAlpha.Value > 8 ? Vector128.SubtractSaturate(rest, t2) : rest;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<ushort> Take(Vector128<ushort> rest, Vector128<ushort> m, int partner, Vector128<ushort> t0, Vector128<ushort> t1, Vector128<ushort> t2) =>
        partner < 0
            ? rest
            : Vector128.SubtractSaturate(
                rest, partner > 2 ? m : Vector128.Min(m, partner == 0 ? t0 : partner == 1 ? t1 : t2));
}
