using VideoDenoise.Filters.Auto;
using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Tests.Auto.Scalar;

/// <summary>The kernels as they are defined, a sample at a time. Every vector width is held to them.</summary>
internal static class ScalarKernels
{
    public static Kernels Create(Workspace space, Settings settings) => new(
        space.Format.Layout == Layout.Bayer
            ? new MosaicMixer(space, new ScalarMixer(space), new ScalarCarriers())
            : new ScalarMixer(space),
        new ScalarPatches(), new ScalarSieve(), new ScalarColour(), _ => new ScalarCore(settings.Gates));
}
