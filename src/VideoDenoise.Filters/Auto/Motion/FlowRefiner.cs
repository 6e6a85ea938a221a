using System.Numerics;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>
/// A Lucas-Kanade step, which gives each 8x8 cell a vector of its own. A cell pools the evidence of those neighbours
/// that move much as it does, so flat cells follow the edges near them.
/// </summary>
internal sealed unsafe class FlowRefiner
{
    public const int Cell = 8;

    // The sum of the weights that a cell pools with.
    private const float Pooled = 16;

    private readonly IPatches _patches;
    private readonly Surface[] _sums;
    private readonly Surface _x, _y;
    private readonly StripeWorkers _workers;

    public FlowRefiner(Workspace space, IPatches patches)
    {
        _patches = patches;
        Field = new(space, space.Width(), space.Height(), Cell);
        Surface New() => space.NewSurface(Field.Columns, Field.Rows);
        _sums = [New(), New(), New(), New(), New(), New()];
        _x = New();
        _y = New();
        _workers = space.Workers;
    }

    public MotionField Field { get; }

    /// <summary><paramref name="aligned"/> is the past, moved by <paramref name="start"/>.</summary>
    public void Run(ReadOnlySurface now, ReadOnlySurface aligned, MotionField start, float calm)
    {
        _workers.Run(Field.Rows, 8, (self: this, now, aligned, start),
            static (job, rows) => job.self.Gather(job.now, job.aligned, job.start, rows));
        _workers.Run(Field.Rows, 32, (self: this, calm), static (job, rows) => job.self.Solve(job.calm, rows));
    }

    /// <summary>Leaves each cell's two equations for its whole vector, over the noise that the residue shows.</summary>
    [MethodImpl(Jit.Hot)]
    private void Gather(ReadOnlySurface now, ReadOnlySurface aligned, MotionField start, Stripe rows)
    {
        int coarser = BitOperations.Log2((uint)(start.Cell / Cell));
        foreach (int row in rows)
        {
            _patches.Slopes(now, aligned, row, _sums, rows.Scratch);
            float* xs = _x[row], ys = _y[row], startX = start.X[row >> coarser], startY = start.Y[row >> coarser];
            for (int i = 0; i < Field.Columns; i++)
            {
                (xs[i], ys[i]) = (startX[i >> coarser], startY[i >> coarser]);
            }

            for (int i = 0; i < Field.Columns; i += Vector<float>.Count)
            {
                // The slopes are differences over two pixels.
                Vector<float> trust = new Vector<float>(Cell * Cell / 4) / (Load(5, i, row) + new Vector<float>(4));
                Vector<float> xx = Load(0, i, row) * trust + new Vector<float>(MotionRule.Inertia);
                Vector<float> xy = Load(1, i, row) * trust;
                Vector<float> yy = Load(2, i, row) * trust + new Vector<float>(MotionRule.Inertia);
                Vector<float> x = Vector.Load(xs + i), y = Vector.Load(ys + i);
                xx.Store(_sums[0][row] + i);
                xy.Store(_sums[1][row] + i);
                yy.Store(_sums[2][row] + i);
                (2 * trust * Load(3, i, row) + xx * x + xy * y).Store(_sums[3][row] + i);
                (2 * trust * Load(4, i, row) + xy * x + yy * y).Store(_sums[4][row] + i);
            }
        }

        foreach (Surface map in (ReadOnlySpan<Surface>)[_x, _y, _sums[0], _sums[1], _sums[2], _sums[3], _sums[4]])
        {
            map.Mirror(rows.First, rows.End, reach: 1);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Solve(float calm, Stripe rows)
    {
        Vector<float> one = Vector<float>.One;
        foreach (int row in rows)
        {
            for (int column = 0; column < Field.Columns; column += Vector<float>.Count)
            {
                Vector<float> ownX = Vector.Load(_x[row] + column), ownY = Vector.Load(_y[row] + column);
                Vector<float> xx = default, xy = default, yy = default, xr = default, yr = default;
                for (int j = row - 1; j <= row + 1; j++)
                {
                    for (int i = column - 1; i <= column + 1; i++)
                    {
                        Vector<float> gapX = Vector.Load(_x[j] + i) - ownX, gapY = Vector.Load(_y[j] + i) - ownY,
                            unlike = one + gapX * gapX + gapY * gapY;
                        Vector<float> weight =
                            new Vector<float>((j == row ? 2 : 1) * (i == column ? 2 : 1)) / (unlike * unlike);
                        xx += weight * Load(0, i, j);
                        xy += weight * Load(1, i, j);
                        yy += weight * Load(2, i, j);
                        xr += weight * Load(3, i, j);
                        yr += weight * Load(4, i, j);
                    }
                }

                Vector<float> inverse = one / Vector.MaxNative(xx * yy - xy * xy, one);
                Vector<float> stepX = (yy * xr - xy * yr) * inverse - ownX, stepY = (xx * yr - xy * xr) * inverse - ownY;
                Vector<float> detail = Vector.MaxNative((xx + yy) * (1 / (2 * Pooled * MotionRule.Inertia)) - one, default);
                Vector<float> share = one - new Vector<float>(calm) / (one + detail * detail * (1 / MotionRule.LeastDetail));
                // The slopes tell of no more than a pixel's step.
                (ownX + share * Vector.ClampNative(stepX, -one, one)).Store(Field.X[row] + column);
                (ownY + share * Vector.ClampNative(stepY, -one, one)).Store(Field.Y[row] + column);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private Vector<float> Load(int sum, int column, int row) => Vector.Load(_sums[sum][row] + column);
}
