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
    private readonly StripeJob _job;
    private Picture _input;
    private Picture _output;

    public TiledFilter(FilterContext context,
        Func<ITileKernel> narrow, Func<ITileKernel> middle, Func<ITileKernel> wide)
    {
        ITileKernel kernel = VectorBits.Pick(context.VectorBits, narrow, middle, wide);
        _workers = context.Workers;
        _tiles = Tile.Cover(context, kernel.MaxWidth, overhang: kernel.Overhang);
        _job = (tile, scratch) => kernel.Filter(_input, _output, _tiles[tile], scratch);
    }

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead)
    {
        (_input, _output) = (input, output);
        _workers.Run(_tiles.Length, _job);
    }

    public void Dispose()
    {
    }
}
