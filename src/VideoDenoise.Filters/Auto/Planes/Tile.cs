namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>
/// The cells that one worker finishes: columns from <paramref name="Start"/> and rows from <paramref name="First"/>, up
/// to but not including <paramref name="Stop"/> and <paramref name="End"/>. It works out those around them again for
/// itself, so no result depends on where tiles are cut.
/// </summary>
/// <param name="PlaneColumns">The whole plane's cells across.</param>
/// <param name="PlaneRows">And down.</param>
/// <param name="Start">A multiple of <see cref="Halo"/>.</param>
/// <param name="Stop">The same, or the plane's end.</param>
/// <param name="First">The first row.</param>
/// <param name="End">The row after the last.</param>
internal readonly record struct Tile(int PlaneColumns, int PlaneRows, int Start, int Stop, int First, int End)
{
    /// <summary>A cell's side, in samples.</summary>
    public const int Cell = 4;

    /// <summary>Further than any cell's result reaches sideways, and the widest vector.</summary>
    public const int Halo = 16;

    /// <summary>At this width, the rows that are in use fit in a megabyte of cache.</summary>
    public const int MostColumns = 256;

    /// <summary>The first column that is worked out. Stages count from here.</summary>
    public int Left { get; } = Math.Max(Start - Halo, 0);

    /// <summary>How many are worked out.</summary>
    public int Columns { get; } = Math.Min(Stop + Halo, PlaneColumns) - Math.Max(Start - Halo, 0);

    /// <summary>How many cells cover a length. They come in pairs, which make the blocks that are moved.</summary>
    public static int Cells(int length) => (length + 7) / 8 * 2;

    /// <summary>Cuts some rows of a plane into tiles of about one width.</summary>
    public static IEnumerable<Tile> Across(int columns, int rows, int first, int end)
    {
        int count = (columns + MostColumns - 1) / MostColumns, width = (columns + count * Halo - 1) / (count * Halo) * Halo;
        for (int start = 0; start < columns && first < end; start += width)
        {
            yield return new(columns, rows, start, Math.Min(start + width, columns), first, end);
        }
    }

    public bool Owns(int row) => row >= First && row < End;
}
