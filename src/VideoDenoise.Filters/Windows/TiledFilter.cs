namespace VideoDenoise.Filters.Windows;

/// <summary>Fills one tile of the output from the input alone. Several threads call it at once.</summary>
internal interface ITileKernel
{
    int MaxWidth => Tile.MaxWidth;

    /// <summary>How many columns its busiest loops cover beyond a tile's own.</summary>
    int Overhang => 0;

    void Filter(in Picture input, in Picture output, Tile tile, Scratch scratch);
}

/// <summary>Runs a kernel over each frame's tiles on the stripe workers.</summary>
internal sealed class TiledFilter : IFilter
{
    private readonly StripeWorkers _workers;
    private readonly Tile[] _tiles;
    private readonly ITileKernel _kernel;

    public TiledFilter(
        FilterContext context, Func<ITileKernel> narrow, Func<ITileKernel> middle, Func<ITileKernel> wide)
    {
        _kernel = VectorBits.Pick(context.VectorBits, narrow, middle, wide);
        _workers = context.Workers;
        _tiles = Tile.Cover(context, _kernel.MaxWidth, overhang: _kernel.Overhang);
    }

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        _workers.Run(_tiles.Length, grain: 1, (kernel: _kernel, tiles: _tiles, input, output), static (pass, stripe) =>
        {
            foreach (int tile in stripe)
            {
                pass.kernel.Filter(pass.input, pass.output, pass.tiles[tile], stripe.Scratch);
            }
        });
    }

    public void Dispose()
    {
    }
}
