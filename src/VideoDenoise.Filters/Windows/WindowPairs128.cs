namespace VideoDenoise.Filters.Windows;

/// <summary>Decides something about 3x3 windows from a sum for each of their pixels. Each lane is one window.</summary>
internal interface IWindowRule128<T>
{
    /// <summary>A pixel's sum, given its distances to the other eight, row by row.</summary>
    static abstract Vector128<T> Sum(
        Vector128<T> d0, Vector128<T> d1, Vector128<T> d2, Vector128<T> d3,
        Vector128<T> d4, Vector128<T> d5, Vector128<T> d6, Vector128<T> d7);

    /// <summary>
    /// A word for each window, given its pixels' sums, row by row. Lanes beyond those of <typeparamref name="T"/> are
    /// ignored.
    /// </summary>
    Vector128<ushort> Decide(
        Vector128<T> s0, Vector128<T> s1, Vector128<T> s2,
        Vector128<T> s3, Vector128<T> s4, Vector128<T> s5,
        Vector128<T> s6, Vector128<T> s7, Vector128<T> s8);
}

/// <summary>
/// Walks the 36 distances within a 3x3 window. Loads are the bottleneck, so each is loaded once, for both of its
/// pixels.
/// </summary>
internal static unsafe class WindowPairs128
{
    /// <summary>The reach of the <see cref="PairLines"/> that it reads.</summary>
    public const int Reach = 2;

    /// <summary>Decides on a row of windows, given the first line of each of their three rows.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Walk<T, TRule>(T* top, T* middle, T* bottom, ushort* decisions, nint count, TRule rule)
        where T : unmanaged where TRule : struct, IWindowRule128<T>
    {
        for (nint x = 0; x < count; x += Vector128<T>.Count)
        {
            // dij lies between the pixels i and j.
            T* t = top + x, m = middle + x, b = bottom + x;
            Vector128<T> d01 = Pair(t, 0, 1), d02 = Pair(t, 0, 2);
            Vector128<T> d03 = Pair(m, 0, 3), d04 = Pair(m, 0, 4), d05 = Pair(m, 0, 5);
            Vector128<T> d06 = Pair(b, 0, 6), d07 = Pair(b, 0, 7), d08 = Pair(b, 0, 8);
            Vector128<T> s0 = TRule.Sum(d01, d02, d03, d04, d05, d06, d07, d08);
            Vector128<T> d12 = Pair(t, 1, 2);
            Vector128<T> d13 = Pair(m, 1, 3), d14 = Pair(m, 1, 4), d15 = Pair(m, 1, 5);
            Vector128<T> d16 = Pair(b, 1, 6), d17 = Pair(b, 1, 7), d18 = Pair(b, 1, 8);
            Vector128<T> s1 = TRule.Sum(d01, d12, d13, d14, d15, d16, d17, d18);
            Vector128<T> d23 = Pair(m, 2, 3), d24 = Pair(m, 2, 4), d25 = Pair(m, 2, 5);
            Vector128<T> d26 = Pair(b, 2, 6), d27 = Pair(b, 2, 7), d28 = Pair(b, 2, 8);
            Vector128<T> s2 = TRule.Sum(d02, d12, d23, d24, d25, d26, d27, d28);
            Vector128<T> d34 = Pair(m, 3, 4), d35 = Pair(m, 3, 5);
            Vector128<T> d36 = Pair(b, 3, 6), d37 = Pair(b, 3, 7), d38 = Pair(b, 3, 8);
            Vector128<T> s3 = TRule.Sum(d03, d13, d23, d34, d35, d36, d37, d38);
            Vector128<T> d45 = Pair(m, 4, 5), d46 = Pair(b, 4, 6), d47 = Pair(b, 4, 7), d48 = Pair(b, 4, 8);
            Vector128<T> s4 = TRule.Sum(d04, d14, d24, d34, d45, d46, d47, d48);
            Vector128<T> d56 = Pair(b, 5, 6), d57 = Pair(b, 5, 7), d58 = Pair(b, 5, 8);
            Vector128<T> s5 = TRule.Sum(d05, d15, d25, d35, d45, d56, d57, d58);
            Vector128<T> d67 = Pair(b, 6, 7), d68 = Pair(b, 6, 8), d78 = Pair(b, 7, 8);
            Vector128<T> s6 = TRule.Sum(d06, d16, d26, d36, d46, d56, d67, d68);
            Vector128<T> s7 = TRule.Sum(d07, d17, d27, d37, d47, d57, d67, d78);
            Vector128<T> s8 = TRule.Sum(d08, d18, d28, d38, d48, d58, d68, d78);
            rule.Decide(s0, s1, s2, s3, s4, s5, s6, s7, s8).Store(decisions + x);
        }
    }

    /// <summary>The distance between two of a window's pixels, which are numbered row by row.</summary>
    /// <remarks><see cref="PairLines.Index"/> is written out here, so that it folds to a constant.</remarks>
    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Pair<T>(T* laterRow, int earlier, int later) where T : unmanaged =>
        Vector128.Load(laterRow + (
            ((later / 3 - earlier / 3) * (2 * Reach + 1) + later % 3 - earlier % 3 - 1) * RowRing.Pitch
            + later % 3 - 1));
}
