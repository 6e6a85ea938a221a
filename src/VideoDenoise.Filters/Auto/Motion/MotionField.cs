using VideoDenoise.Filters.Auto.Defects;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>For each square cell of a frame, how far away its pixels were in the past.</summary>
internal sealed class MotionField
{
    /// <summary>The side of the square, centred on a cell, that is matched and moved.</summary>
    public const int Window = 16;

    public MotionField(Workspace space, int width, int height, int cell)
    {
        Cell = cell;
        Columns = (width + cell - 1) / cell;
        Rows = (height + cell - 1) / cell;
        X = space.NewSurface(Columns, Rows);
        Y = space.NewSurface(Columns, Rows);
        Cost = space.NewSurface(Columns, Rows);
        Xx = space.NewSurface(Columns, Rows);
        Lead = space.NewSurface(Columns, Rows);
        Yy = space.NewSurface(Columns, Rows);
    }

    public int Cell { get; }

    public int Columns { get; }

    public int Rows { get; }

    public Surface X { get; }

    public Surface Y { get; }

    /// <summary>The variance of what the match leaves.</summary>
    public Surface Cost { get; }

    /// <summary>With <see cref="Yy"/>, how sure a vector's fraction is: one over its variance.</summary>
    public Surface Xx { get; }

    public Surface Yy { get; }

    /// <summary>How surely its whole part beats the common motion's, in squared deviations.</summary>
    public Surface Lead { get; }

    /// <summary>The vector at a pixel, or at the nearest one inside.</summary>
    [MethodImpl(Jit.Inline)]
    public (float X, float Y) At(int x, int y)
    {
        int shift = System.Numerics.BitOperations.TrailingZeroCount(Cell);
        int column = Numbers.Clamp(x >> shift, 0, Columns - 1), row = Numbers.Clamp(y >> shift, 0, Rows - 1);
        return (X[column, row], Y[column, row]);
    }

    /// <summary>The summed cost of the four nearest windows that do not hold a pixel.</summary>
    public float CostAround(int x, int y)
    {
        int column = x / Cell, row = y / Cell, away = Math.Max(Window / Cell, 1);
        return Cost[Plane.Mirror(column - away, Columns), row] + Cost[Plane.Mirror(column + away, Columns), row]
            + Cost[column, Plane.Mirror(row - away, Rows)] + Cost[column, Plane.Mirror(row + away, Rows)];
    }

    /// <summary>
    /// What covers a mask is a mirror image, which moves the other way. So the cells on it take their neighbours' motion.
    /// </summary>
    public unsafe void Overrule(NoiselessMask mask)
    {
        foreach (NoiselessMask.Run run in mask.Runs)
        {
            if (run.Plane > 0 || run.Y % Cell != Cell / 2 || run.End - run.Start < Window)
            {
                continue;
            }

            int row = run.Y / Cell, start = run.Start / Cell, end = (run.End + Cell - 1) / Cell;
            foreach (Surface shifts in (ReadOnlySpan<Surface>)[X, Y])
            {
                if (run.Source != run.Y)
                {
                    shifts.SetRow(row, shifts[run.Source / Cell]);
                }
                else if (end - start < Columns)
                {
                    Gap.Fill(new(shifts[row], Columns), start, end);
                }
            }
        }
    }

    public void Clear()
    {
        X.Fill(0);
        Y.Fill(0);
    }
}
