using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Blocks;

/// <summary>A first clean picture of one channel, which tells shrinkage where the detail is.</summary>
/// <param name="Pixels">The estimate without the coefficients that noise could explain.</param>
/// <param name="Sums">The sum of each block's pixels.</param>
/// <param name="Residues">How much more the newest frame has in each of those sums.</param>
internal readonly record struct Pilot(Surface Pixels, Surface Sums, Surface Residues)
{
    public static Pilot[] NewFrame(Workspace space) =>
        [.. space.NewFrame().Zip(Block.NewMaps(space), Block.NewMaps(space))
            .Select(maps => new Pilot(maps.First, maps.Second, maps.Third))];
}

/// <summary>A <see cref="Pilot"/> as shrinkage is given it, with only the residues that are to be given back.</summary>
internal readonly record struct ReadOnlyPilot(ReadOnlySurface Pixels, ReadOnlySurface Sums, ReadOnlySurface Residues);
