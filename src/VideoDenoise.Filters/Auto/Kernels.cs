namespace VideoDenoise.Filters.Auto;

/// <summary>The heavy loops, at the vector width that was asked for.</summary>
internal sealed record Kernels(IMixer Mixer, IPatches Patches, ISecondLook SecondLook, IFusion Fusion, IShrinkage Shrinkage)
{
    public static Kernels Create(Workspace space, Settings settings, BlockNoise noise) => space.VectorBits switch
    {
        512 => Kernels512.Create(space, settings, noise),
        256 => Kernels256.Create(space, settings, noise),
        _ => Kernels128.Create(space, settings, noise),
    };
}
