namespace VideoDenoise.Filters.Windows;

/// <summary>
/// Where a ring keeps the distances between pixels up to <c>reach</c> apart. Windows overlap, so each is worked out
/// once, and kept under the later of its two pixels: a line for each offset of the earlier one.
/// </summary>
internal static class PairLines
{
    public static int Count(int reach) => 2 * reach * (reach + 1);

    /// <summary>
    /// The line for the pixel that is <paramref name="left"/> and <paramref name="up"/> from the later one.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static int Index(int reach, int left, int up) => up * (2 * reach + 1) + left - 1;

    /// <summary>
    /// Where the distance between two different pixels lies: its row, and its offset from that row's first line.
    /// </summary>
    public static (int Row, int Offset) Locate(int reach, int ax, int ay, int bx, int by)
    {
        int line = Index(reach, ax - bx, ay - by);
        return line >= 0 ? (ay, line * RowRing.Pitch + ax) : (by, (-2 - line) * RowRing.Pitch + bx);
    }
}
