using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>For each square cell of one level of a pyramid, how far away its pixels were in the frame before.</summary>
internal sealed class MotionField : IMatches
{
    /// <summary>The side of the square, centred on a cell, that is matched.</summary>
    public const int Window = 16;

    // From a full-size pixel to its cell.
    private readonly int _shift;

    /// <summary><paramref name="cell"/> is in the level's own pixels, and so are the vectors.</summary>
    public MotionField(Workspace space, int level, int cell)
    {
        (Level, Cell, _shift) = (level, cell, level + int.Log2(cell));
        Columns = -(-space.Width() >> _shift);
        Rows = -(-space.Height() >> _shift);
        X = space.NewSurface(Columns, Rows);
        Y = space.NewSurface(Columns, Rows);
        Cost = space.NewSurface(Columns, Rows);
    }

    public int Level { get; }

    public int Cell { get; }

    public int Columns { get; }

    public int Rows { get; }

    public Surface X { get; }

    public Surface Y { get; }

    /// <summary>The variance of what the match leaves.</summary>
    public Surface Cost { get; }

    /// <summary>A pixel outside has the vector of the nearest one inside.</summary>
    [MethodImpl(Jit.Inline)]
    public (float X, float Y) At(int x, int y)
    {
        int column = Numbers.Clamp(x >> _shift, 0, Columns - 1), row = Numbers.Clamp(y >> _shift, 0, Rows - 1);
        return (X[column, row] * (1 << Level), Y[column, row] * (1 << Level));
    }

    /// <summary>The summed cost of the four nearest windows that do not hold the pixel.</summary>
    public float CostAround(int x, int y)
    {
        int column = x >> _shift, row = y >> _shift, away = Math.Max(Window / Cell, 1);
        return Cost[Plane.Mirror(column - away, Columns), row] + Cost[Plane.Mirror(column + away, Columns), row]
            + Cost[column, Plane.Mirror(row - away, Rows)] + Cost[column, Plane.Mirror(row + away, Rows)];
    }

    public void Clear()
    {
        X.Fill(0);
        Y.Fill(0);
    }
}
