using VideoDenoise.Filters.Auto.Fusing;
using VideoDenoise.Filters.Auto.Impulses;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Shrinking;
using VideoDenoise.Filters.Auto.Spectral;

namespace VideoDenoise.Filters.Auto;

/// <summary>One way to average a channel over time, and the way to smooth it in space that goes with that.</summary>
internal sealed record Passes(IFusion Fusion, IShrinkage Shrinkage);

/// <summary>The heavy loops, at the vector width that was asked for.</summary>
internal sealed record Kernels(
    IMixer Mixer, IPatches Patches, ISieve Sieve, Passes[] Channels, IBoxes Boxes, ISheets Sheets)
{
    public static Kernels Create(Workspace space, Settings settings, BlockNoise noise) => VectorBits.Pick(
        space.VectorBits,
        () => Kernels128.Create(space, settings, noise),
        () => Kernels256.Create(space, settings, noise),
        () => Kernels512.Create(space, settings, noise));
}
