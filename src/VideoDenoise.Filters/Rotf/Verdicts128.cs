namespace VideoDenoise.Filters.Rotf;

/// <summary>Finds a row's impulses, from the distances in a ring whose reach is two.</summary>
internal static unsafe class Verdicts128
{
    public const int Reach = 2;

    /// <summary>Sets <paramref name="clean"/> to all ones for each pixel of the middle row that is no impulse, and to zero for the others.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Judge<TK>(ushort* top, ushort* middle, ushort* bottom, ushort* clean, nint count, ushort threshold) where TK : ICount
    {
        Vector128<ushort> thresholds = Vector128.Create(threshold);
        for (nint x = 0; x < count; x += Vector128<ushort>.Count)
        {
            // dij lies between the window's pixels i and j, counted row by row. Each is loaded once, and serves both.
            ushort* t = top + x, m = middle + x, b = bottom + x;
            Vector128<ushort> d01 = Pair(t, 0, 1), d02 = Pair(t, 0, 2), d03 = Pair(m, 0, 3), d04 = Pair(m, 0, 4), d05 = Pair(m, 0, 5), d06 = Pair(b, 0, 6), d07 = Pair(b, 0, 7), d08 = Pair(b, 0, 8);
            Vector128<ushort> least = SumSmallest<TK>(d01, d02, d03, d04, d05, d06, d07, d08);
            Vector128<ushort> d12 = Pair(t, 1, 2), d13 = Pair(m, 1, 3), d14 = Pair(m, 1, 4), d15 = Pair(m, 1, 5), d16 = Pair(b, 1, 6), d17 = Pair(b, 1, 7), d18 = Pair(b, 1, 8);
            least = Vector128.Min(least, SumSmallest<TK>(d01, d12, d13, d14, d15, d16, d17, d18));
            Vector128<ushort> d23 = Pair(m, 2, 3), d24 = Pair(m, 2, 4), d25 = Pair(m, 2, 5), d26 = Pair(b, 2, 6), d27 = Pair(b, 2, 7), d28 = Pair(b, 2, 8);
            least = Vector128.Min(least, SumSmallest<TK>(d02, d12, d23, d24, d25, d26, d27, d28));
            Vector128<ushort> d34 = Pair(m, 3, 4), d35 = Pair(m, 3, 5), d36 = Pair(b, 3, 6), d37 = Pair(b, 3, 7), d38 = Pair(b, 3, 8);
            least = Vector128.Min(least, SumSmallest<TK>(d03, d13, d23, d34, d35, d36, d37, d38));
            Vector128<ushort> d45 = Pair(m, 4, 5), d46 = Pair(b, 4, 6), d47 = Pair(b, 4, 7), d48 = Pair(b, 4, 8);
            Vector128<ushort> centre = SumSmallest<TK>(d04, d14, d24, d34, d45, d46, d47, d48);
            Vector128<ushort> d56 = Pair(b, 5, 6), d57 = Pair(b, 5, 7), d58 = Pair(b, 5, 8);
            least = Vector128.Min(least, SumSmallest<TK>(d05, d15, d25, d35, d45, d56, d57, d58));
            Vector128<ushort> d67 = Pair(b, 6, 7), d68 = Pair(b, 6, 8), d78 = Pair(b, 7, 8);
            least = Vector128.Min(least, SumSmallest<TK>(d06, d16, d26, d36, d46, d56, d67, d68));
            least = Vector128.Min(least, SumSmallest<TK>(d07, d17, d27, d37, d47, d57, d67, d78));
            least = Vector128.Min(least, SumSmallest<TK>(d08, d18, d28, d38, d48, d58, d68, d78));
            Vector128.LessThanOrEqual(Vector128.SubtractSaturate(centre, least), thresholds).Store(clean + x);
        }
    }

    /// <summary>The place in the window at (x, y) of the first pixel with the smallest sum. It is rarely needed, so it need not be quick.</summary>
    public static int FindBest(in RowRing ring, int x, int y, int k)
    {
        Span<int> distances = stackalloc int[9];
        (int Sum, int Place) best = (int.MaxValue, 0);
        for (int i = 0; i < 9; i++)
        {
            for (int j = 0; j < 9; j++)
            {
                distances[j] = i == j ? 0 : *ring.Between<ushort>(Reach, x + i % 3 - 1, y + i / 3 - 1, x + j % 3 - 1, y + j / 3 - 1);
            }

            distances.Sort();
            int sum = 0;
            foreach (int distance in distances[..(k + 1)])
            {
                sum += distance;
            }

            best = sum < best.Sum ? (sum, i) : best;
        }

        return best.Place;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<ushort> Pair(ushort* laterRow, int earlier, int later) =>
        Vector128.Load(laterRow + (((later / 3 - earlier / 3) * (2 * Reach + 1) + later % 3 - earlier % 3 - 1) * RowRing.Pitch + later % 3 - 1));

    // Of two ordered fours, the k smallest are the lesser of each pair whose places add up to k - 1.
    [MethodImpl(Jit.Inline)]
    private static Vector128<ushort> SumSmallest<TK>(
        Vector128<ushort> a0, Vector128<ushort> a1, Vector128<ushort> a2, Vector128<ushort> a3,
        Vector128<ushort> b0, Vector128<ushort> b1, Vector128<ushort> b2, Vector128<ushort> b3) where TK : ICount
    {
        Sorting128.Order(ref a0, ref a1, ref a2, ref a3);
        Sorting128.Order(ref b0, ref b1, ref b2, ref b3);
        return TK.Value == 1 ? Vector128.Min(a0, b0)
            : TK.Value == 2 ? Vector128.Min(a0, b1) + Vector128.Min(a1, b0)
            : TK.Value == 3 ? Vector128.Min(a0, b2) + Vector128.Min(a1, b1) + Vector128.Min(a2, b0)
            : TK.Value == 4 ? Vector128.Min(a0, b3) + Vector128.Min(a1, b2) + Vector128.Min(a2, b1) + Vector128.Min(a3, b0)
            : TK.Value == 5 ? a0 + b0 + Vector128.Min(a1, b3) + Vector128.Min(a2, b2) + Vector128.Min(a3, b1)
            : TK.Value == 6 ? a0 + b0 + a1 + b1 + Vector128.Min(a2, b3) + Vector128.Min(a3, b2)
            : TK.Value == 7 ? a0 + b0 + a1 + b1 + a2 + b2 + Vector128.Min(a3, b3)
            : a0 + b0 + a1 + b1 + a2 + b2 + a3 + b3;
    }
}
