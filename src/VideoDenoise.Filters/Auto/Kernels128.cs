using VideoDenoise.Filters.Auto.Fusing;
using VideoDenoise.Filters.Auto.Impulses;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Shrinking;
using VideoDenoise.Filters.Auto.Spectral;

namespace VideoDenoise.Filters.Auto;

internal static class Kernels128
{
    public static Kernels Create(Workspace space, Settings settings, BlockNoise noise) => new(
        space.Format.Layout == Layout.Bayer
            ? new MosaicMixer(space, new Mixer128(space), new Carriers128())
            : new Mixer128(space),
        new Patches128(), new Sieve128(),
        space.Each(channel => settings.HasPilot(space.Format, channel)
            ? new Passes(new Fusion128(space, noise), new Wiener128(space, noise))
            : new Passes(new CellFusion128(space, noise), new Ramp128(space, noise))),
        new Boxes128(), new Sheets128());
}
