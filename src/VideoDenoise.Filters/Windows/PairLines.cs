namespace VideoDenoise.Filters;

/// <summary>
/// Where a ring keeps the distances between pixels up to <c>reach</c> apart. Windows overlap, so each is worked out
/// once, and kept under the later of its two pixels: a line for each offset of the earlier one.
/// </summary>
internal static unsafe class PairLines
{
    public static int Count(int reach) => 2 * reach * (reach + 1);

    /// <summary>The line for the pixel that is <paramref name="left"/> and <paramref name="up"/> from the later one.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Index(int reach, int left, int up) => up * (2 * reach + 1) + left - 1;

    /// <summary>The distances from (ax + i, ay) to (bx + i, by), for i from 0. The two must differ.</summary>
    [MethodImpl(Jit.Inline)]
    public static T* Between<T>(this in RowRing ring, int reach, int ax, int ay, int bx, int by) where T : unmanaged
    {
        int line = Index(reach, ax - bx, ay - by);
        return line >= 0 ? ring.Line<T>(ay, line) + ax : ring.Line<T>(by, -2 - line) + bx;
    }

    /// <summary>For each pixel of the 3x3 window at (x, y), row by row, its distances to the other eight. The reach is two.</summary>
    [MethodImpl(Jit.Hot)]
    public static void FindWindowPairs<T>(this in RowRing ring, int x, int y, T** pairs) where T : unmanaged
    {
        for (int i = 0; i < 9; i++)
        {
            for (int j = 0; j < 9; j++)
            {
                if (i != j)
                {
                    *pairs++ = ring.Between<T>(2, x + i % 3 - 1, y + i / 3 - 1, x + j % 3 - 1, y + j / 3 - 1);
                }
            }
        }
    }
}
