using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Updating;

/// <summary>Two pictures of one channel, to be blended.</summary>
/// <param name="Base">What is believed so far.</param>
/// <param name="Offset">Is added to that.</param>
/// <param name="Other">The new evidence.</param>
/// <param name="Noise">One frame's.</param>
internal readonly record struct Comparison(ReadOnlySurface Base, float Offset, ReadOnlySurface Other, NoiseModel Noise);

/// <summary>One channel of a picture that is still noisy, kept to be merged with another.</summary>
/// <param name="Picture">Its samples.</param>
/// <param name="Maps">Each cell's three variances, and then what the gate that merges should know of it.</param>
internal readonly record struct Estimate(Surface Picture, Maps Maps)
{
    public const int Count = 9;

    public static Estimate[] NewFrame(Workspace space) =>
        space.Each(channel => new Estimate(space.NewSurface(space.Width(channel), space.Height(channel)), space.NewCells(channel, Count)));
}
