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
        new ScalarPatches(), new ScalarSecondLook(),
        settings.HasPilot ? new ScalarFusion(noise) : new ScalarCellFusion(noise),
        settings.HasPilot ? new ScalarWiener(space, noise) : new ScalarRamp(space, noise));

    public static IEnumerable<(int X, int Y)> Places(this Surface surface) => surface.Places(0, surface.Height);

    public static IEnumerable<(int X, int Y)> Places(this Surface surface, int first, int end) =>
        from y in Enumerable.Range(first, end - first) from x in Enumerable.Range(0, surface.Width) select (x, y);
}
