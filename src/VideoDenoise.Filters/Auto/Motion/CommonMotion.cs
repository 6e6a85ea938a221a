using System.Numerics;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>
/// The motion that most of the frame shares. High-speed footage mostly stands still or drifts as a whole, and there a
/// cell's own vector is little but noise, which would smear the past. So a cell keeps its own only as far as it is
/// sure.
/// </summary>
internal sealed unsafe class CommonMotion
{
    private const int MostCells = 256;

    private readonly float[] _xs = new float[MostCells], _ys = new float[MostCells];
    private float _agreeing, _frames;

    public float X { get; private set; }

    public float Y { get; private set; }

    /// <summary>From 0 to 1: how far the last frames have moved as a whole.</summary>
    public float Rigidity { get; private set; }

    public void Forget()
    {
        (X, Y) = (0, 0);
        _frames = 0;
        Rigidity = MotionRule.FirstRigidity;
    }

    /// <summary>Finds the common vector of a field, and draws its cells to that.</summary>
    public void Settle(MotionField field, StripeWorkers workers)
    {
        int count = Math.Min(field.Columns * field.Rows, MostCells);
        for (int i = 0; i < count; i++)
        {
            (int row, int column) = Place(field, i, count);
            (_xs[i], _ys[i]) = (field.X[column, row], field.Y[column, row]);
        }

        (X, Y) = (Numbers.Median(_xs.AsSpan(0, count)), Numbers.Median(_ys.AsSpan(0, count)));
        float agreeing = Refine(field, Math.Min(field.Columns * field.Rows, 4 * MostCells));
        _frames = MathF.Min(_frames + 1, MotionRule.RigidityMemory);
        _agreeing += (agreeing - _agreeing) / _frames;
        Rigidity = Numbers.Ramp(MathF.Min(_agreeing, agreeing + MotionRule.Upset), MotionRule.SomeAgreeing,
            MotionRule.AllAgreeing);
        if (Rigidity > 0)
        {
            workers.Run(field.Rows, 64, (self: this, field), static (job, rows) => job.self.Draw(job.field, rows));
        }
    }

    private static (int Row, int Column) Place(MotionField field, int index, int count)
    {
        int cells = field.Columns * field.Rows;
        return Math.DivRem((int)((long)index * cells / count) + Numbers.Scatter(index, cells / count), field.Columns);
    }

    /// <summary>Goes to the weighted mean of the cells that agree, and gives their share.</summary>
    [MethodImpl(Jit.Hot)]
    private float Refine(MotionField field, int count)
    {
        float xx = 1, xy = 0, yy = 1, pullX = 0, pullY = 0, agreeing = 0;
        for (int i = 0; i < count; i++)
        {
            (int row, int column) = Place(field, i, count);
            float x = field.X[column, row] - X, y = field.Y[column, row] - Y;
            float a = field.Xx[column, row], b = field.Xy[column, row], c = field.Yy[column, row];
            float weight =
                Numbers.Ramp(a * x * x + 2 * b * x * y + c * y * y, 2 * MotionRule.Chance, MotionRule.Chance);
            xx += weight * a;
            xy += weight * b;
            yy += weight * c;
            pullX += weight * (a * x + b * y);
            pullY += weight * (b * x + c * y);
            agreeing += weight;
        }

        float determinant = MathF.Max(xx * yy - xy * xy, 1);
        X += (yy * pullX - xy * pullY) / determinant;
        Y += (xx * pullY - xy * pullX) / determinant;
        return agreeing / count;
    }

    [MethodImpl(Jit.Hot)]
    private void Draw(MotionField field, Stripe rows)
    {
        Vector<float> commonX = new(X), commonY = new(Y), limit = new(MotionRule.Sure * Rigidity);
        foreach (int row in rows)
        {
            for (int i = 0; i < field.Columns; i += Vector<float>.Count)
            {
                Vector<float> x = Vector.Load(field.X[row] + i) - commonX, y = Vector.Load(field.Y[row] + i) - commonY;
                Vector<float> evidence = x * (Vector.Load(field.Xx[row] + i) * x
                    + Vector.Load(field.Xy[row] + i) * y * 2) + Vector.Load(field.Yy[row] + i) * y * y;
                Vector<float> doubt = limit / Vector.MaxNative(evidence, limit),
                    kept = Vector<float>.One - doubt * doubt;
                (commonX + x * kept).Store(field.X[row] + i);
                (commonY + y * kept).Store(field.Y[row] + i);
            }
        }
    }
}
