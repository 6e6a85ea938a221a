namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>
/// A step that works out one row of a tile's cells when it is asked for, and keeps the last few. So a row goes through
/// every step while it is in the cache. A row has several lines, each with one number for every cell. A picture takes
/// a line for each place in the cell, row by row, so that a vector's lane is always a cell.
/// </summary>
internal abstract unsafe class RowStage(Workspace space, int lines, int depth)
{
    /// <summary>From one line to the next. It is an odd number of cache lines, and leaves room at both ends.</summary>
    public const int Pitch = Tile.MostColumns + 2 * Tile.Halo + Maps.Margin;

    private readonly float* _ring = space.NewFloats(depth * lines * Pitch + Maps.Margin) + Maps.Margin;

    // By the last three bits of a row's number, so the depth is at most eight.
    private readonly Held* _held = (Held*)space.NewFloats(8 * sizeof(Held) / sizeof(float));
    private Tile _tile;

    protected ref readonly Tile Tile => ref _tile;

    /// <summary>
    /// Past an edge, a row's mirror image. It stays good until one that lies the stage's depth from it is asked for.
    /// </summary>
    public float* this[int row]
    {
        [MethodImpl(Jit.Hot)]
        get => _held[row & 7].Row == row ? _held[row & 7].Lines : Find(row);
    }

    /// <summary>Mirrors an index that lies at most a length outside, repeating the edge.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Reflect(int index, int length) => index < 0 ? ~index : index < length ? index : 2 * length - 1 - index;

    /// <summary>Row <paramref name="y"/> of a picture that starts at line <paramref name="first"/>.</summary>
    /// <param name="y">In that picture's samples.</param>
    /// <param name="first">The picture's first line.</param>
    /// <param name="side">Its samples across a cell.</param>
    [MethodImpl(Jit.Inline)]
    public float* Samples(int y, int first, int side)
    {
        (uint row, uint within) = Math.DivRem((uint)Reflect(y, side * _tile.PlaneRows), (uint)side);
        return this[(int)row] + (first + within * side) * Pitch;
    }

    protected void Begin(in Tile tile)
    {
        _tile = tile;
        for (int i = 0; i < 8; i++)
        {
            _held[i] = new(int.MinValue, null);
        }
    }

    protected abstract void Fill(int row, float* target);

    /// <summary>Mirrors <paramref name="count"/> lines past both ends. They come in runs of <paramref name="side"/>.</summary>
    [MethodImpl(Jit.Hot)]
    protected void Pad(float* line, int count, int side = 1, int reach = 1)
    {
        nint last = _tile.Columns - 1;
        for (int i = 0; i < count; i++, line += Pitch)
        {
            float* source = line + ((i ^ (side - 1)) - i) * Pitch;
            (line[-1], line[last + 1]) = (source[0], source[last]);
            if (reach > 1)
            {
                (line[-2], line[last + 2]) = (source[1], source[last - 1]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private float* Find(int row)
    {
        row = Reflect(row, _tile.PlaneRows);
        if (_held[row & 7].Row == row)
        {
            return _held[row & 7].Lines;
        }

        float* target = _ring + row % depth * lines * Pitch;
        for (int i = 0; i < 8; i++)
        {
            _held[i].Row = _held[i].Lines == target ? int.MinValue : _held[i].Row;
        }

        _held[row & 7] = new(row, target);
        Fill(row, target);
        return target;
    }

    private struct Held(int row, float* lines)
    {
        public readonly float* Lines = lines;
        public int Row = row;
    }
}
