using VideoDenoise.Filters.Auto.Impulses;
using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto;

/// <summary>The heavy loops, at the vector width that was asked for. Each thread makes a core of its own.</summary>
internal sealed record Kernels(
    IMixer Mixer, IPatches Patches, ISieve Sieve, IColourKernels Colour, Func<Workspace, ICoreKernels> NewCore)
{
    public static Kernels Create(Workspace space, Settings settings) => VectorBits.Pick(
        space.VectorBits,
        () => Kernels128.Create(space, settings), () => Kernels256.Create(space, settings), () => Kernels512.Create(space, settings));
}
