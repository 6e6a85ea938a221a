using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// Shares the core's work out. Every channel's tiles are in one pass, side by side, and each thread has its own kernels.
/// A thread starts on the same rows in every pass, since moving them to another core's cache costs as much as
/// filtering them.
/// </summary>
internal sealed class Schedule : IDisposable
{
    // Up to this many cells of brightness, analysis takes too little time to be worth sharing out.
    private const int SmallFrame = 1 << 14;

    // What analysis takes, over what the brightness's tiles do.
    private const double AnalysisShare = 0.5;

    // A tile has at least so many rows of cells, for the few around it that it works out again.
    private const int LeastRows = 16;

    private readonly Workspace _space;
    private readonly Func<ICoreKernels> _create;
    private readonly ICoreKernels?[] _kernels;
    private readonly StripeWorkers _alone = new(1);
    private readonly bool _isSmall;

    // Each thread's share, from the top down.
    private readonly (int Channel, Tile Tile)[] _tiles;

    public Schedule(Workspace space, Workspace core, Func<ICoreKernels> create)
    {
        (_space, _create, Workers) = (space, create, space.Workers);
        _kernels = new ICoreKernels?[Workers.Threads];
        _isSmall = (long)Tile.Cells(core.Width()) * Tile.Cells(core.Height()) <= SmallFrame;
        List<(int, Tile)> tiles = [];
        for (int share = 0; share < Workers.Threads; share++)
        {
            for (int channel = 0; channel < core.Channels; channel++)
            {
                foreach (Tile tile in TilesOf(core, channel, share))
                {
                    tiles.Add((channel, tile));
                }
            }
        }

        _tiles = [.. tiles];
    }

    public delegate void TileJob<TState>(TState state, ICoreKernels kernels, int channel, in Tile tile);

    public StripeWorkers Workers { get; }

    public ICoreKernels KernelsOf(Stripe stripe) => _kernels[stripe.Scratch.Worker] ??= _create();

    /// <summary>
    /// Runs a job on every tile, and <paramref name="analysis"/> once. That must not touch what the job does: in a
    /// small frame it runs beside the tiles, on one thread, and in a large one after them, on all.
    /// </summary>
    public void EachTile<TState>(TState state, TileJob<TState> job, Action? analysis = null)
    {
        Action? beside = _isSmall ? analysis : null;
        _space.Workers = _alone;
        try
        {
            Workers.Run(_tiles.Length + (beside is null ? 0 : 1), 1, (self: this, state, job, beside), static (pass, items) =>
            {
                foreach (int item in items)
                {
                    if (item == pass.self._tiles.Length)
                    {
                        pass.beside!();
                    }
                    else
                    {
                        pass.job(pass.state, pass.self.KernelsOf(items), pass.self._tiles[item].Channel, pass.self._tiles[item].Tile);
                    }
                }
            });
        }
        finally
        {
            _space.Workers = Workers;
        }

        (_isSmall ? null : analysis)?.Invoke();
    }

    public void Dispose() => _alone.Dispose();

    private IEnumerable<Tile> TilesOf(Workspace core, int channel, int share)
    {
        (int columns, int rows) = (Tile.Cells(core.Width(channel)), Tile.Cells(core.Height(channel)));
        int threads = Workers.Threads, shares = Math.Clamp(rows / LeastRows, 1, threads);

        // Planes that are too small for all threads go to different ones. The last has the analysis too.
        share = (share + channel * (threads - shares)) % threads;
        double height = rows * (_isSmall && channel == 0 ? 1 + AnalysisShare : 1) / shares;
        int first = Math.Min((int)(share * height), rows), end = share < shares - 1 ? Math.Min((int)((share + 1) * height), rows) : rows;

        // Where there are rows to spare, a share comes in two, so that a thread that is early can take one over.
        int middle = threads > 1 && end - first >= 6 * LeastRows ? end - (end - first) / 3 : end;
        return share < shares ? [.. Tile.Across(columns, rows, first, middle), .. Tile.Across(columns, rows, middle, end)] : [];
    }
}
