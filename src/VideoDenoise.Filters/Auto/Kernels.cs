namespace VideoDenoise.Filters.Auto;

/// <summary>The heavy loops, at the vector width that was asked for.</summary>
internal sealed record Kernels(
    IMixer Mixer, IPatches Patches, ISecondLook SecondLook, IFusion Fusion, IShrinkage Shrinkage)
{
    public static Kernels Create(Workspace space, Settings settings, BlockNoise noise) => VectorBits.Pick(
        space.VectorBits,
        () => Kernels128.Create(space, settings, noise),
        () => Kernels256.Create(space, settings, noise),
        () => Kernels512.Create(space, settings, noise));
}
