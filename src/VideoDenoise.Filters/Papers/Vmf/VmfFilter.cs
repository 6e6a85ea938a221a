using System.Numerics;
using VideoDenoise.Filters.Papers.Median;
using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Vmf;

/// <summary>The 3x3 vector median.</summary>
internal static class VmfFilter
{
    public static FilterDefinition Definition { get; } =
        new("vmf", "The 3x3 vector median: removes impulses and never makes up a colour.", [],
            (_, context) => Create(context))
        {
            Scalar = (_, input, output) => output.Fill((x, y) => Of(input.Window(x, y))),
        };

    /// <summary>The first pixel with the smallest sum of distances to the others.</summary>
    public static Vector3 Of(Vector3[] window) =>
        window.MinBy(pixel => window.Aggregate(0f, (sum, other) => sum + Pixels.Distance(pixel, other)));

    // Among greys, the vector median is the median.
    private static TiledFilter Create(FilterContext context) => context.Format.ColourPlanes == 1
        ? MedianFilter.Create(context)
        : new(context, () => new Vmf128(), () => new Vmf256(), () => new Vmf512());
}
