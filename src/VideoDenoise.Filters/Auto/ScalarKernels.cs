using VideoDenoise.Filters.Auto.Fusing;
using VideoDenoise.Filters.Auto.Impulses;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Shrinking;
using VideoDenoise.Filters.Auto.Spectral;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// The kernels as they are defined, a pixel or a block at a time. Tests hold every vector width to them.
/// </summary>
internal static class ScalarKernels
{
    public static Kernels Create(Workspace space, Settings settings, BlockNoise noise) => new(
        space.Format.Layout == Layout.Bayer
            ? new MosaicMixer(space, new ScalarMixer(space), new ScalarCarriers())
            : new ScalarMixer(space),
        new ScalarPatches(), new ScalarSieve(),
        space.Each(channel => settings.HasPilot(space.Format, channel)
            ? new Passes(new ScalarFusion(noise), new ScalarWiener(space, noise))
            : new Passes(new ScalarCellFusion(noise), new ScalarRamp(space, noise))),
        new ScalarBoxes(), new ScalarSheets());
}
