using System.Numerics;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>
/// The motion that most of the frame shares. High-speed footage mostly stands still or drifts as a whole, and there a
/// cell's own vector is little but noise, which would smear the past. So a cell keeps its own only as far as it is
/// sure of it, or has strayed the same way for some frames.
/// </summary>
internal sealed unsafe class CommonMotion(Workspace space, MotionField field)
{
    private const int MedianCells = 63, MeanCells = 512;
    private readonly Surface _strayX = space.NewSurface(field.Columns, field.Rows);
    private readonly Surface _strayY = space.NewSurface(field.Columns, field.Rows);
    private readonly Surface _evidence = space.NewSurface(field.Columns, field.Rows);
    private float _agreeing, _frames;

    public float X { get; private set; }

    public float Y { get; private set; }

    /// <summary>
    /// From 0 to 1: how far the last frames have moved as a whole, and so slowly that a place shows the same thing for
    /// many of them.
    /// </summary>
    public float Calm { get; private set; }

    public void Forget()
    {
        X = Y = Calm = _frames = 0;
        _strayX.Fill(0);
        _strayY.Fill(0);
    }

    /// <summary>Finds the field's common vector, and draws its cells to that.</summary>
    public void Settle()
    {
        (X, Y) = (Median(field.X), Median(field.Y));
        Refine();
        float agreeing = Weigh();
        _frames = MathF.Min(_frames + 1, MotionRule.RigidityMemory);
        _agreeing += (agreeing - _agreeing) / _frames;
        float rigidity = Numbers.Ramp(
            MathF.Min(_agreeing, agreeing + MotionRule.Upset), MotionRule.SomeAgreeing, MotionRule.AllAgreeing);
        Calm = rigidity * Numbers.Ramp(float.Hypot(X, Y), MotionRule.Brisk, MotionRule.Slow);
        if (Calm > 0)
        {
            Draw();
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Load(Surface map, int column, int row) => Vector.Load(map[row] + column);

    [MethodImpl(Jit.Inline)]
    private (int Row, int Column) Place(int index, int count)
    {
        int cells = field.Columns * field.Rows;
        return Math.DivRem(index * cells / count + Numbers.Scatter(index, cells / count), field.Columns);
    }

    [MethodImpl(Jit.Hot)]
    private float Median(Surface shifts)
    {
        Span<float> sample = stackalloc float[Math.Min(field.Columns * field.Rows, MedianCells)];
        for (int i = 0; i < sample.Length; i++)
        {
            (int row, int column) = Place(i, sample.Length);
            sample[i] = shifts[column, row];
        }

        return Numbers.Median(sample);
    }

    /// <summary>Goes to the weighted mean of the cells that agree.</summary>
    [MethodImpl(Jit.Hot)]
    private void Refine()
    {
        float sureX = 1, sureY = 1, pullX = 0, pullY = 0;
        for (int i = 0, count = Math.Min(field.Columns * field.Rows, MeanCells); i < count; i++)
        {
            (int row, int column) = Place(i, count);
            float x = field.X[column, row] - X, xx = field.Xx[column, row];
            float y = field.Y[column, row] - Y, yy = field.Yy[column, row];
            float weight = float.ClampNative(2 - (xx * x * x + yy * y * y) / MotionRule.Chance, 0, 1);
            sureX += weight * xx;
            sureY += weight * yy;
            pullX += weight * xx * x;
            pullY += weight * yy * y;
        }

        X += pullX / sureX;
        Y += pullY / sureY;
    }

    /// <summary>Finds how surely each cell moves by itself, and gives the share of those that do not.</summary>
    [MethodImpl(Jit.Hot)]
    private float Weigh()
    {
        Vector<float> one = Vector<float>.One, share = new(1 / MotionRule.StrayMemory), agreeing = default;
        for (int row = 0; row < field.Rows; row++)
        {
            for (int i = 0; i < field.Columns; i += Vector<float>.Count)
            {
                Vector<float> x = Load(field.X, i, row) - new Vector<float>(X), xx = Load(field.Xx, i, row);
                Vector<float> y = Load(field.Y, i, row) - new Vector<float>(Y), yy = Load(field.Yy, i, row);
                Vector<float> strayX = Vector.Lerp(Load(_strayX, i, row), Vector.ClampNative(x, -one, one), share);
                Vector<float> strayY = Vector.Lerp(Load(_strayY, i, row), Vector.ClampNative(y, -one, one), share);
                Vector<float> sudden = Vector.MinNative(xx * x * x + yy * y * y, Load(field.Lead, i, row));
                Vector<float> lasting = (xx * strayX * strayX + yy * strayY * strayY) * MotionRule.StrayWeight;
                Vector<float> evidence = Vector.MaxNative(sudden, lasting);
                strayX.Store(_strayX[row] + i);
                strayY.Store(_strayY[row] + i);
                evidence.Store(_evidence[row] + i);
                // A bright point is sure of the least shift, which its own shot noise gives it.
                Vector<float> apart = Vector.MinNative(
                    evidence * (1 / MotionRule.Chance), (x * x + y * y) * (1 / Numbers.Square(MotionRule.Slight)));
                Vector<int> inside = Vector.LessThan(Vector<int>.Indices, new Vector<int>(field.Columns - i));
                agreeing += Vector.ClampNative(one + one - apart, default, one) & Vector.AsVectorSingle(inside);
            }
        }

        return Vector.Sum(agreeing) / (field.Columns * field.Rows);
    }

    [MethodImpl(Jit.Hot)]
    private void Draw()
    {
        Vector<float> x = new(X), y = new(Y), limit = new(MotionRule.Sure * Calm);
        for (int row = 0; row < field.Rows; row++)
        {
            for (int i = 0; i < field.Columns; i += Vector<float>.Count)
            {
                Vector<float> doubt = limit / Vector.MaxNative(Load(_evidence, i, row), limit);
                Vector.Lerp(Load(field.X, i, row), x, doubt * doubt).Store(field.X[row] + i);
                Vector.Lerp(Load(field.Y, i, row), y, doubt * doubt).Store(field.Y[row] + i);
            }
        }
    }
}
