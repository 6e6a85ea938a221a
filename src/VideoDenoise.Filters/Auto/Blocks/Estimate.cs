namespace VideoDenoise.Filters.Auto;

/// <summary>One channel of a picture that is still noisy.</summary>
/// <param name="Pixels">Its samples.</param>
/// <param name="Left">For each block, its noise power over that of one frame.</param>
internal readonly record struct Estimate(Surface Pixels, Surface Left);

/// <summary>A first clean picture of one channel, which tells shrinkage where the detail is.</summary>
/// <param name="Pixels">The estimate without the coefficients that noise could explain.</param>
/// <param name="Sums">The sum of each block's pixels.</param>
internal readonly record struct Pilot(Surface Pixels, Surface Sums);
