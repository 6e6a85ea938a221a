using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>
/// Finds motion from coarse to fine, between two frames. Each cell tries the vectors of the coarser level, of the last
/// frame and of its neighbour, and walks downhill from the best.
/// </summary>
internal sealed unsafe class BlockSearch
{
    private readonly Workspace _space;
    private readonly IPatches _patches;

    // From the finest.
    private readonly MotionField[] _fields;

    public BlockSearch(Workspace space, IPatches patches, int levels, SearchGrid grid)
    {
        (_space, _patches) = (space, patches);
        _fields = new MotionField[levels - grid.Level];
        for (int level = grid.Level; level < levels; level++)
        {
            _fields[level - grid.Level] = new(space, level, level <= 2 ? grid.Cell : MotionField.Window / 2);
        }

        Coarse = _fields[2 - grid.Level];
    }

    public MotionField Field => _fields[0];

    /// <summary>The field at a quarter of the size, whose costs tell of the picture more than of the noise.</summary>
    public MotionField Coarse { get; }

    public void Forget() => Array.ForEach(_fields, field => field.Clear());

    /// <summary><paramref name="noise"/> is the power of one frame's, as far as that is known.</summary>
    public void Run(Pyramid now, Pyramid last, float noise)
    {
        for (int i = _fields.Length - 1; i >= 0; i--)
        {
            MotionField field = _fields[i];
            float enough = MotionRule.Explained * 2 * noise / (1 << 2 * field.Level);
            Match match = new(_patches, now[field.Level], last[field.Level], enough);
            _space.Workers.Run(field.Rows, 1 + 128 / field.Columns, (field, parent: i + 1 < _fields.Length ? _fields[i + 1] : null, match),
                static (job, rows) => SearchRows(job.field, job.parent, job.match, rows));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void SearchRows(MotionField field, MotionField? parent, Match match, Stripe rows)
    {
        int level = field.Level, side = field.Cell << level;
        float scale = 1f / (1 << level);
        foreach (int row in rows)
        {
            float* xs = field.X[row], ys = field.Y[row], costs = field.Cost[row];
            for (int column = 0; column < field.Columns; column++)
            {
                int x = column * side + side / 2, y = row * side + side / 2;
                (float aboveX, float aboveY) = parent?.At(x, y) ?? default;
                if (match.Start(x >> level, y >> level, scale * aboveX, scale * aboveY) is { } cost)
                {
                    (xs[column], ys[column], costs[column]) = (scale * aboveX, scale * aboveY, cost);
                    continue;
                }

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
                    (aboveX, aboveY) = parent.At(x + side * (2 * (column & 1) - 1), y);
                    match.Try(scale * aboveX, scale * aboveY);
                    (aboveX, aboveY) = parent.At(x, y + side * (2 * (row & 1) - 1));
                    match.Try(scale * aboveX, scale * aboveY);
                }

                match.Descend();
                (xs[column], ys[column], costs[column]) = match.Finish();
            }
        }
    }
}

/// <summary>The finest level of the pyramid that is searched, and the side of its cells there.</summary>
internal readonly record struct SearchGrid(int Level, int Cell);
