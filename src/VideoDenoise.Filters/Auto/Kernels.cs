using VideoDenoise.Filters.Auto.Gates;
using VideoDenoise.Filters.Auto.Impulses;
using VideoDenoise.Filters.Auto.Mixing;
using VideoDenoise.Filters.Auto.Motion;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto;

/// <summary>The heavy loops, at the vector width that was asked for. Each thread makes a core of its own.</summary>
internal sealed record Kernels(IMixer Mixer, IPatches Patches, ISieve Sieve, Func<CausalGates, ICoreKernels> NewCore)
{
    public static Kernels Create(Workspace space) => VectorBits.Pick(
        space.VectorBits, () => Kernels128.Create(space), () => Kernels256.Create(space), () => Kernels512.Create(space));
}
