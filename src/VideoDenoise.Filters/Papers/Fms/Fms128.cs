using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Fms;

/// <summary>The kernels of <c>fms</c>.</summary>
internal sealed class Fms128(FmsSettings settings) : IFmsKernels
{
    private readonly SelectiveMedian128 _median = new(settings);

    public void Detect(in FmsPass pass, Tile tile, Scratch scratch) => Detector128.Run(pass, tile, scratch);

    public void Replace(in FmsPass pass, Tile tile, Scratch scratch) => _median.Run(pass, tile, scratch);

    public void Diffuse(in FmsPass pass, Tile tile, Scratch scratch) =>
        Diffusion128.Run(pass, settings.Dt, tile, scratch);
}
