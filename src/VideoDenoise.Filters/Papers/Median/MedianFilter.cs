using System.Numerics;
using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Median;

/// <summary>The 3x3 median of each channel.</summary>
internal static class MedianFilter
{
    public static FilterDefinition Definition { get; } =
        new("median", "The 3x3 median of each channel: the quickest cure for impulses, but it softens detail.", [],
            (_, context) => Create(context))
        {
            Scalar = (_, input, output) => output.Fill((x, y) => Of(input.Window(x, y))),
        };

    public static TiledFilter Create(FilterContext context) =>
        new(context, () => new Median128(), () => new Median256(), () => new Median512());

    public static Vector3 Of(Vector3[] window) =>
        Pixels.PerChannel(channel => window.Select(pixel => pixel[channel]).Order().ElementAt(window.Length / 2));
}
