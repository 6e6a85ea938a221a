namespace VideoDenoise.Filters.Windows;

/// <summary>
/// The last few rows of a tile and its halo, in a worker's scratch memory. Each row holds its samples as words and
/// as floats, and then lines that the kernel uses as it likes. Columns and rows count from the tile's corner.
/// Lines lie a constant apart, so that one register addresses all of a row.
/// </summary>
internal readonly unsafe struct RowRing
{
    public const int MaxHalo = 16;

    /// <summary>The words from one line to the next. A line of floats takes two.</summary>
    public const int Pitch = Margin + Tile.MaxWidth + 2 * MaxHalo + Margin;

    // Room for a vector of the widest kind on each side.
    private const int Margin = 32;
    private const int SampleLines = 3 + 3 * 2;

    private readonly Ring _samples;
    private readonly Ring _lines;

    /// <summary>
    /// It keeps the samples of <paramref name="rows"/> rows, and <paramref name="lines"/>.Each lines for each of
    /// <paramref name="lines"/>.Rows.
    /// </summary>
    public RowRing(Scratch scratch, Tile tile, int halo, int rows, (int Rows, int Each) lines, int spareLines)
    {
        Tile = tile;
        Halo = halo;
        int allLines = rows * SampleLines + lines.Rows * lines.Each + spareLines;
        _samples = new(scratch.Take<ushort>(allLines * Pitch) + Margin, rows, SampleLines);
        _lines = new(_samples.End, lines.Rows, lines.Each);
    }

    public Tile Tile { get; }

    /// <summary>The columns held on each side of the tile. The first of them starts a cache line.</summary>
    public int Halo { get; }

    /// <summary>The width of the tile and its halo.</summary>
    public int Columns => Tile.Width + 2 * Halo;

    /// <summary>Lines that belong to no row. Each starts a cache line.</summary>
    public ushort* Spare => _lines.End;

    [MethodImpl(Jit.Inline)]
    public ushort* Words(int y) => _samples.Row(y) + Halo;

    [MethodImpl(Jit.Inline)]
    public float* Floats(int y) => (float*)(_samples.Row(y) + 3 * Pitch + Margin) + Halo;

    [MethodImpl(Jit.Inline)]
    public ushort* Line(int y, int line) => Line<ushort>(y, line);

    [MethodImpl(Jit.Inline)]
    public T* Line<T>(int y, int line) where T : unmanaged => (T*)_lines.Row(y) + line * Pitch + Halo;

    private readonly struct Ring(ushort* memory, int rows, int lines)
    {
        // Row numbers are small, so this gives their quotient exactly, without a division.
        private readonly int _reciprocal = (1 << 20) / rows + 1;

        public ushort* End => memory + rows * lines * Pitch;

        [MethodImpl(Jit.Inline)]
        public ushort* Row(int y)
        {
            int row = y + 4 * MaxHalo;
            int slot = row - (row * _reciprocal >> 20) * rows;
            return memory + slot * lines * Pitch;
        }
    }
}
