using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Blocks;

/// <summary>One channel of a picture that is still noisy.</summary>
/// <param name="Pixels">Its samples.</param>
/// <param name="Variance">For each block, the variance of its noise over that of one frame.</param>
internal readonly record struct Estimate(Surface Pixels, Surface Variance)
{
    public static Estimate[] NewFrame(Workspace space) =>
        [.. space.NewFrame().Zip(Block.NewMaps(space), (pixels, variance) => new Estimate(pixels, variance))];
}

/// <summary>An <see cref="Estimate"/> as a stage that only reads it is given it.</summary>
internal readonly record struct ReadOnlyEstimate(ReadOnlySurface Pixels, ReadOnlySurface Variance)
{
    public static implicit operator ReadOnlyEstimate(Estimate estimate) => new(estimate.Pixels, estimate.Variance);
}
