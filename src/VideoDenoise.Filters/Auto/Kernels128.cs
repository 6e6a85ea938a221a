using VideoDenoise.Filters.Auto.Impulses;
using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto;

internal static class Kernels128
{
    public static Kernels Create(Workspace space, Settings settings)
    {
        CoreKernels128.Prepare(settings.Gates.HasPyramid);
        return new(
            space.Format.Layout == Layout.Bayer
                ? new MosaicMixer(space, new Mixer128(space), new Carriers128())
                : new Mixer128(space),
            new Patches128(), new Sieve128(), new ColourKernels128(), core => new CoreKernels128(core, settings.Gates));
    }
}
