using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Blocks;

/// <summary>A first clean picture of one channel, which tells shrinkage where the detail is.</summary>
/// <param name="Pixels">The estimate without the coefficients that noise could explain.</param>
/// <param name="Sums">The sum of each block's pixels.</param>
internal readonly record struct Pilot(Surface Pixels, Surface Sums)
{
    public static Pilot[] NewFrame(Workspace space) =>
        [.. space.NewFrame().Zip(Block.NewMaps(space), (pixels, sums) => new Pilot(pixels, sums))];
}

/// <summary>A <see cref="Pilot"/> as a stage that only reads it is given it.</summary>
internal readonly record struct ReadOnlyPilot(ReadOnlySurface Pixels, ReadOnlySurface Sums)
{
    public static implicit operator ReadOnlyPilot(Pilot pilot) => new(pilot.Pixels, pilot.Sums);
}
