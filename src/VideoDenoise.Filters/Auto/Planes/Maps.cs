namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>
/// A view of several numbers for each cell or block of a plane. A row holds a line for each, with room at both ends.
/// </summary>
internal readonly unsafe struct Maps(float* origin, int columns, int rows, int count)
{
    /// <summary>The room before a line.</summary>
    public const int Margin = 16;

    public int Columns => columns;

    public int Rows => rows;

    /// <summary>From one line to the next, in floats.</summary>
    public nint Pitch { get; } = PitchFor(columns);

    public float* this[int row, int map] => origin + (row * count + map) * Pitch;

    /// <summary>Room for two whole vectors at a time, in an odd number of cache lines.</summary>
    public static int PitchFor(int columns) => (columns + 31) / 32 * 32 + Margin;

    /// <summary>Asks for a cache line of each map. The row may lie outside.</summary>
    [MethodImpl(Jit.Hot)]
    public void Prefetch(int row, nint column)
    {
        for (float* at = this[row, 0] + column, end = at + count * Pitch; at < end; at += Pitch)
        {
            Numbers.Prefetch(at);
        }
    }

    public void Fill(int first, int end, float value)
    {
        for (int row = 0; row < rows; row++)
        {
            new Span<float>(this[row, first], (end - first) * (int)Pitch).Fill(value);
        }
    }
}
