using VideoDenoise.Filters.Windows;
using static VideoDenoise.Filters.Windows.WindowPairs128;

namespace VideoDenoise.Filters.Papers.Rotf;

/// <summary>Each pixel's sum of its k smallest distances within a window, in fixed point.</summary>
internal static unsafe class TrimmedSums128
{
    /// <summary>For each pixel of the middle row, by how much its sum exceeds the smallest in its window.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Excess<TK>(ushort* top, ushort* middle, ushort* bottom, ushort* excess, nint count)
        where TK : ICount => Walk(top, middle, bottom, excess, count, default(CentreExcess<TK>));

    /// <summary>
    /// Bounds on that excess, from the distances between pixels that touch. It is at most the centre's own sum. And
    /// the smallest sum is at most that of a pixel beside the centre, over the four others that it touches.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Bound<TK>(ushort* top, ushort* middle, ushort* bottom, ushort* least, ushort* most, nint count)
        where TK : ICount
    {
        for (nint x = 0; x < count; x += Vector128<ushort>.Count)
        {
            ushort* t = top + x, m = middle + x, b = bottom + x;
            Vector128<ushort> centre = CentreExcess<TK>.Sum(
                Pair(m, 0, 4), Pair(m, 1, 4), Pair(m, 2, 4), Pair(m, 3, 4),
                Pair(m, 4, 5), Pair(b, 4, 6), Pair(b, 4, 7), Pair(b, 4, 8));
            Vector128<ushort> d13 = Pair(m, 1, 3), d15 = Pair(m, 1, 5), d37 = Pair(b, 3, 7), d57 = Pair(b, 5, 7);
            Vector128<ushort> above = SumOfFour<TK>(Pair(t, 0, 1), Pair(t, 1, 2), d13, d15);
            Vector128<ushort> below = SumOfFour<TK>(Pair(b, 6, 7), Pair(b, 7, 8), d37, d57);
            Vector128<ushort> left = SumOfFour<TK>(Pair(m, 0, 3), Pair(b, 3, 6), d13, d37);
            Vector128<ushort> right = SumOfFour<TK>(Pair(m, 2, 5), Pair(b, 5, 8), d15, d57);
            Vector128<ushort> beside = Vector128.Min(Vector128.Min(above, below), Vector128.Min(left, right));
            Vector128.SubtractSaturate(centre, beside).Store(least + x);
            centre.Store(most + x);
        }
    }

    // The k smallest of four. For a larger k, four say nothing.
    [MethodImpl(Jit.Inline)]
    private static Vector128<ushort> SumOfFour<TK>(
        Vector128<ushort> a, Vector128<ushort> b, Vector128<ushort> c, Vector128<ushort> d) where TK : ICount
    {
        Sorting128.Order(ref a, ref b);
        Sorting128.Order(ref c, ref d);
        return TK.Value == 1 ? Vector128.Min(a, c)
            : TK.Value == 2 ? Vector128.Min(a, d) + Vector128.Min(b, c)
            : TK.Value == 3 ? a + c + Vector128.Min(b, d)
            : TK.Value == 4 ? a + b + c + d
            : Vector128<ushort>.AllBitsSet;
    }

    private readonly struct CentreExcess<TK> : IWindowRule128<ushort> where TK : ICount
    {
        // Of two ordered fours, the k smallest are the lesser of each pair whose places add up to k - 1.
        [MethodImpl(Jit.Inline)]
        public static Vector128<ushort> Sum(
            Vector128<ushort> a0, Vector128<ushort> a1, Vector128<ushort> a2, Vector128<ushort> a3,
            Vector128<ushort> b0, Vector128<ushort> b1, Vector128<ushort> b2, Vector128<ushort> b3)
        {
            Sorting128.Order(ref a0, ref a1, ref a2, ref a3);
            Sorting128.Order(ref b0, ref b1, ref b2, ref b3);
            return TK.Value == 1 ? Vector128.Min(a0, b0)
                : TK.Value == 2 ? Vector128.Min(a0, b1) + Vector128.Min(a1, b0)
                : TK.Value == 3 ? Vector128.Min(a0, b2) + Vector128.Min(a1, b1) + Vector128.Min(a2, b0)
                : TK.Value == 4
                    ? Vector128.Min(a0, b3) + Vector128.Min(a1, b2) + Vector128.Min(a2, b1) + Vector128.Min(a3, b0)
                : TK.Value == 5 ? a0 + b0 + Vector128.Min(a1, b3) + Vector128.Min(a2, b2) + Vector128.Min(a3, b1)
                : TK.Value == 6 ? a0 + b0 + a1 + b1 + Vector128.Min(a2, b3) + Vector128.Min(a3, b2)
                : TK.Value == 7 ? a0 + b0 + a1 + b1 + a2 + b2 + Vector128.Min(a3, b3)
                : a0 + b0 + a1 + b1 + a2 + b2 + a3 + b3;
        }

        [MethodImpl(Jit.Inline)]
        public Vector128<ushort> Decide(
            Vector128<ushort> s0, Vector128<ushort> s1, Vector128<ushort> s2,
            Vector128<ushort> s3, Vector128<ushort> centre, Vector128<ushort> s5,
            Vector128<ushort> s6, Vector128<ushort> s7, Vector128<ushort> s8)
        {
            Vector128<ushort> before = Vector128.Min(Vector128.Min(s0, s1), Vector128.Min(s2, s3));
            Vector128<ushort> after = Vector128.Min(Vector128.Min(s5, s6), Vector128.Min(s7, s8));
            return Vector128.SubtractSaturate(centre, Vector128.Min(before, after));
        }
    }
}
