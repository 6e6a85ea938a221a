using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Mixing;

/// <summary>The kernels behind <see cref="MosaicMixer"/>.</summary>
internal unsafe interface ICarriers
{
    /// <summary>
    /// Fills a row of each colour from the mosaic in the first channel: its low pass, after multiplying by the carrier.
    /// </summary>
    void Extract(Surface[] channels, int row, Scratch scratch);

    /// <summary>
    /// Enlarges the colours bilinearly, and adds them to row <paramref name="y"/> of the brightness on their carriers.
    /// </summary>
    void Modulate(ReadOnlyFrame channels, float amount, float* row, int y, float* work);
}
