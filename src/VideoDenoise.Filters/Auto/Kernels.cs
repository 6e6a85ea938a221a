using VideoDenoise.Filters.Auto.Fusing;
using VideoDenoise.Filters.Auto.Impulses;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Shrinking;
using VideoDenoise.Filters.Auto.Spectral;

namespace VideoDenoise.Filters.Auto;

/// <summary>The heavy loops, at the vector width that was asked for.</summary>
internal sealed record Kernels(
    IMixer Mixer, IPatches Patches, ISieve Sieve, IFusion Fusion, IShrinkage Shrinkage,
    IBoxes Boxes, ISheets Sheets)
{
    public static Kernels Create(Workspace space, Settings settings, BlockNoise noise) => VectorBits.Pick(
        space.VectorBits,
        () => Kernels128.Create(space, settings, noise),
        () => Kernels256.Create(space, settings, noise),
        () => Kernels512.Create(space, settings, noise));
}
