namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>
/// Covers a part of a row that must not be filtered, so that its surroundings see only their own kind.
/// </summary>
internal static class Gap
{
    /// <summary>
    /// Fills each half of the gap with the mirror image of the rest of the row on that side. Repeating the edge makes
    /// a gentler kink of a slope, but upsets a mosaic's colours.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Fill(Span<float> row, int start, int end, bool repeatsEdge = false)
    {
        int skipped = repeatsEdge ? 0 : 1;
        int before = start, after = row.Length - end;
        int middle = before == 0 ? start : after == 0 ? end : (start + end + 1) / 2;
        for (int x = start; x < middle; x++)
        {
            row[x] = row[start - 1 - Plane.Mirror(x - start + skipped, before)];
        }

        for (int x = middle; x < end; x++)
        {
            row[x] = row[end + Plane.Mirror(end - x - 1 + skipped, after)];
        }
    }
}
