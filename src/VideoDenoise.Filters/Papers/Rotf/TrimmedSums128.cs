using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Rotf;

/// <summary>Each pixel's sum of its k smallest distances within a window, in fixed point.</summary>
internal static unsafe class TrimmedSums128
{
    /// <summary>For each pixel of the middle row, by how much its sum exceeds the smallest in its window.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Excess<TK>(ushort* top, ushort* middle, ushort* bottom, ushort* excess, nint count)
        where TK : ICount => WindowPairs128.Walk(top, middle, bottom, excess, count, default(CentreExcess<TK>));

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
