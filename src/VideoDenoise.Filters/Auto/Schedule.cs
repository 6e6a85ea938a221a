using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// Shares the core's work out. Every channel's tiles are in one pass, side by side, and each thread has its own kernels.
/// </summary>
internal sealed class Schedule : IDisposable
{
    // Up to this many cells a frame, analysis takes too little time to be worth sharing out.
    private const int SmallFrame = 1 << 15;

    // In a large frame each thread gets about this many tiles, so that all finish together.
    private const int TilesAThread = 3;

    private readonly Workspace _space;
    private readonly Func<ICoreKernels> _create;
    private readonly ICoreKernels?[] _kernels;
    private readonly StripeWorkers _alone = new(1);

    // The largest first.
    private readonly (int Channel, Tile Tile)[] _tiles;
    private int _taken;

    public Schedule(Workspace space, Func<ICoreKernels> create)
    {
        (_space, _create, Workers) = (space, create, space.Workers);
        _kernels = new ICoreKernels?[Workers.Threads];
        (int Columns, int Rows)[] planes = space.Each(channel => (Tile.Cells(space.Width(channel)), Tile.Cells(space.Height(channel))));
        long cells = 0;
        Array.ForEach(planes, plane => cells += (long)plane.Columns * plane.Rows);
        IsSmall = cells <= SmallFrame;
        long share = Workers.Threads == 1 ? cells : 1 + (IsSmall ? cells * 4 / 3 : cells / TilesAThread) / Workers.Threads;
        List<(int, Tile)> tiles = [];
        for (int channel = 0; channel < planes.Length; channel++)
        {
            foreach (Tile tile in Tile.Cut(planes[channel].Columns, planes[channel].Rows, channel == 0 ? share : (share + 1) / 2))
            {
                tiles.Add((channel, tile));
            }
        }

        _tiles = [.. tiles];
    }

    public delegate void TileJob<TState>(TState state, ICoreKernels kernels, int channel, in Tile tile);


    public StripeWorkers Workers { get; }

    private bool IsSmall { get; }

    public ICoreKernels KernelsOf(Stripe stripe) => _kernels[stripe.Scratch.Worker] ??= _create();

    /// <summary>
    /// Runs a job on every tile, and <paramref name="analysis"/> once. That must not touch what the job does: in a
    /// small frame it runs beside the tiles, on one thread, and in a large one after them, on all.
    /// </summary>
    public void EachTile<TState>(TState state, TileJob<TState> job, Action? analysis = null)
    {
        Action? beside = IsSmall ? analysis : null;
        _taken = beside is null ? 0 : -1;
        _space.Workers = _alone;
        try
        {
            Workers.Run(Math.Min(Workers.Threads, _tiles.Length - _taken), 1, (self: this, state, job, beside), static (pass, stripe) =>
            {
                for (int next; (next = Interlocked.Increment(ref pass.self._taken) - 1) < pass.self._tiles.Length;)
                {
                    if (next < 0)
                    {
                        pass.beside!();
                        continue;
                    }

                    ref (int Channel, Tile Tile) item = ref pass.self._tiles[next];
                    pass.job(pass.state, pass.self.KernelsOf(stripe), item.Channel, item.Tile);
                }
            });
        }
        finally
        {
            _space.Workers = Workers;
        }

        (beside is null ? analysis : null)?.Invoke();
    }

    public void Dispose() => _alone.Dispose();
}
