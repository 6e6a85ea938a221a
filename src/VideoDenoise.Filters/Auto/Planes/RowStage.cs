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
    private readonly int[] _held = new int[depth];
    private Tile _tile;

    protected ref readonly Tile Tile => ref _tile;

    /// <summary>
    /// Past an edge, a row's mirror image. It stays good until one that lies the stage's depth from it is asked for.
    /// </summary>
    public float* this[int row]
    {
        [MethodImpl(Jit.Hot)]
        get
        {
            row = Reflect(row, _tile.PlaneRows);
            int slot = row % _held.Length;
            float* target = _ring + slot * lines * Pitch;
            if (_held[slot] != row)
            {
                _held[slot] = row;
                Fill(row, target);
            }

            return target;
        }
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
        Array.Fill(_held, -1);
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
}
