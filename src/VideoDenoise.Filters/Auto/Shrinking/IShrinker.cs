using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Shrinking;

/// <summary>Removes in space the noise that averaging over time has left, for one thread.</summary>
internal unsafe interface IShrinker
{
    void Begin(in Tile tile, NoiseModel noise);

    /// <summary>Fills the tile's own part of row <paramref name="y"/>, from its start and up to a whole vector of cells.</summary>
    void Clean(int y, float* target);
}
