namespace VideoDenoise.Filters.Simd;

/// <summary>Pieces of sorting networks, lane by lane. The JIT drops each min or max whose result goes unused.</summary>
internal static class Sorting128
{
    [MethodImpl(Jit.Inline)]
    public static void Order<T>(ref Vector128<T> a, ref Vector128<T> b)
    {
        Vector128<T> least = Vector128.Min(a, b);
        b = Vector128.Max(a, b);
        a = least;
    }

    [MethodImpl(Jit.Inline)]
    public static void Order<T>(ref Vector128<T> a, ref Vector128<T> b, ref Vector128<T> c)
    {
        Order(ref a, ref b);
        Order(ref b, ref c);
        Order(ref a, ref b);
    }

    [MethodImpl(Jit.Inline)]
    public static void Order<T>(ref Vector128<T> a, ref Vector128<T> b, ref Vector128<T> c, ref Vector128<T> d)
    {
        Order(ref a, ref b);
        Order(ref c, ref d);
        Order(ref a, ref c);
        Order(ref b, ref d);
        Order(ref b, ref c);
    }

    [MethodImpl(Jit.Inline)]
    public static Vector128<ushort> Difference(Vector128<ushort> a, Vector128<ushort> b) =>
        Vector128.Max(a, b) - Vector128.Min(a, b);

    [MethodImpl(Jit.Inline)]
    public static Vector128<T> Median<T>(Vector128<T> a, Vector128<T> b, Vector128<T> c) =>
        Vector128.Max(Vector128.Min(a, b), Vector128.Min(Vector128.Max(a, b), c));

    /// <summary>The medians of the 3x3 windows centred on the middle row's samples.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe Vector128<T> Median<T>(T* above, T* middle, T* below) where T : unmanaged
    {
        LoadOrdered(above - 1, above, above + 1, out Vector128<T> a0, out Vector128<T> a1, out Vector128<T> a2);
        LoadOrdered(middle - 1, middle, middle + 1, out Vector128<T> b0, out Vector128<T> b1, out Vector128<T> b2);
        LoadOrdered(below - 1, below, below + 1, out Vector128<T> c0, out Vector128<T> c1, out Vector128<T> c2);
        Vector128<T> greatestLow = Vector128.Max(Vector128.Max(a0, b0), c0);
        Vector128<T> leastHigh = Vector128.Min(Vector128.Min(a2, b2), c2);
        return Median(greatestLow, Median(a1, b1, c1), leastHigh);
    }

    [MethodImpl(Jit.Inline)]
    public static unsafe void LoadOrdered<T>(
        T* a, T* b, T* c, out Vector128<T> least, out Vector128<T> middle, out Vector128<T> greatest)
        where T : unmanaged
    {
        least = Vector128.Load(a);
        middle = Vector128.Load(b);
        greatest = Vector128.Load(c);
        Order(ref least, ref middle, ref greatest);
    }
}
