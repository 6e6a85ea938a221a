using System.Runtime.InteropServices;

namespace VideoDenoise.Filters.Stripes;

/// <summary>The items of a pass that one worker starts on. Any thread may cut a stripe from its front.</summary>
[StructLayout(LayoutKind.Explicit, Size = 2 * CacheLine)]
internal struct Band
{
    private const int CacheLine = 64;

    // Its first item and its end, in one word that has a cache line to itself.
    [FieldOffset(CacheLine)]
    private long _range;

    public bool IsEmpty => Unpack(Volatile.Read(ref _range)) is var (first, end) && first == end;

    public void Fill(int first, int end) => Volatile.Write(ref _range, Pack(first, end));

    /// <summary>Takes half of what is left, so that stripes get ever thinner and the workers finish together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryCut(int grain, out int first, out int cut)
    {
        while (true)
        {
            long range = Volatile.Read(ref _range);
            (first, int end) = Unpack(range);
            int half = (end - first) / 2;
            cut = half < grain ? end : first + half;
            if (first == end)
            {
                return false;
            }

            if (Interlocked.CompareExchange(ref _range, Pack(cut, end), range) == range)
            {
                return true;
            }
        }
    }

    private static long Pack(int first, int end) => (long)end << 32 | (uint)first;

    private static (int First, int End) Unpack(long range) => ((int)range, (int)(range >> 32));
}
