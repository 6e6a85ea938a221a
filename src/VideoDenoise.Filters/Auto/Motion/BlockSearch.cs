using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>
/// Finds motion from coarse to fine. Each cell tries the vectors of the coarser level, of the last frame and of its
/// neighbour, and walks downhill from the best.
/// </summary>
internal sealed unsafe class BlockSearch
{
    private readonly IPatches _patches;
    private readonly MotionField[] _fields;
    private readonly StripeWorkers _workers;
    private readonly int _lastStep;

    /// <summary><paramref name="cell"/> is the side of the finest cells.</summary>
    public BlockSearch(Workspace space, IPatches patches, int levels, int cell)
    {
        // With large cells, the half-size level would add little to the quarter-size one.
        _patches = patches;
        _lastStep = cell > MotionField.Window ? 2 : 1;
        _fields = new MotionField[levels];
        for (int level = 0; level < levels; level++)
        {
            _fields[level] = new(space, -(-space.Width() >> level), -(-space.Height() >> level),
                level < 2 ? cell : level == 2 ? Math.Min(cell, MotionField.Window) : Math.Max(cell / 2, 8));
        }

        _workers = space.Workers;
    }

    public MotionField Field => _fields[0];

    /// <summary>The field at a quarter of the size, whose costs tell of the picture more than of the noise.</summary>
    public MotionField Coarse => _fields[2];

    public void Forget() => Array.ForEach(_fields, field => field.Clear());

    public void Run(ReadOnlySurface now, Pyramid nowLevels, ReadOnlySurface past, Pyramid pastLevels,
        CommonMotion common)
    {
        for (int level = _fields.Length - 1; level >= 0; level -= level == 2 ? _lastStep : 1)
        {
            Match match = level == 0 ? new(_patches, now, past) : new(_patches, nowLevels[level], pastLevels[level]);
            _workers.Run(_fields[level].Rows, 4, (self: this, level, match, common),
                static (job, rows) => job.self.SearchRows(job.level, job.match, job.common, rows));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void SearchRows(int level, Match match, CommonMotion common, Stripe rows)
    {
        MotionField field = _fields[level];
        int step = level == 0 ? _lastStep : 1, scale = 1 << step;
        MotionField? parent = level + step < _fields.Length ? _fields[level + step] : null;

        foreach (int row in rows)
        {
            float* xs = field.X[row], ys = field.Y[row], costs = field.Cost[row];
            for (int column = 0; column < field.Columns; column++)
            {
                int x = column * field.Cell + field.Cell / 2, y = row * field.Cell + field.Cell / 2;
                (float aboveX, float aboveY) = parent?.At(x >> step, y >> step) ?? default;
                match.Start(x, y, scale * aboveX, scale * aboveY);
                match.Try(0, 0);
                match.Try(xs[column], ys[column]);
                match.Try(xs[Math.Max(column - 1, 0)], ys[Math.Max(column - 1, 0)]);
                if (parent is null)
                {
                    for (int i = 0; i < 25; i++)
                    {
                        match.Try(2 * (i % 5 - 2), 2 * (i / 5 - 2));
                    }
                }
                else
                {
                    // A cell at the edge of an object may move as the coarser cell beside its own does.
                    (aboveX, aboveY) = parent.At((x >> step) + field.Cell / 2 * (2 * (column & 1) - 1), y >> step);
                    match.Try(scale * aboveX, scale * aboveY);
                    (aboveX, aboveY) = parent.At(x >> step, (y >> step) + field.Cell / 2 * (2 * (row & 1) - 1));
                    match.Try(scale * aboveX, scale * aboveY);
                }

                match.Descend();
                if (level == 0)
                {
                    field.Lead[column, row] = common.Calm > 0 ? match.Challenge(common.X, common.Y) : match.Challenge(0, 0);
                    (field.Xx[column, row], field.Yy[column, row]) = match.Precision;
                }

                (xs[column], ys[column], costs[column]) = match.Finish();
            }
        }
    }
}
