using System.Numerics;
using VideoDenoise.Filters.Papers.Median;
using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Rlsf;

/// <summary>The definition of <c>rlsf</c>.</summary>
internal static class RlsfScalar
{
    public static void Apply(Picture input, Picture output, RlsfSettings settings) => output.Fill((x, y) =>
    {
        Vector3[] window = input.Window(x, y), block = input.Window(x, y, settings.Radius);
        double[] weights =
            [.. block.Select(pixel => Weight(Road(pixel, window, settings.Alpha) / settings.Sigma, settings))];
        return weights.Sum() > 0 ? Pixels.WeightedMean(block, weights) : MedianFilter.Of(window);
    });

    // The paper's rank-ordered absolute differences: the mean of a pixel's alpha smallest distances to the window.
    private static double Road(Vector3 pixel, Vector3[] window, int alpha)
    {
        float[] distances = Array.ConvertAll(window, other => Pixels.Distance(pixel, other));
        Array.Sort(distances);
        return distances[..alpha].Average();
    }

    private static double Weight(double x, RlsfSettings settings) => x >= settings.Support ? 0 : settings.Kernel switch
    {
        Kernel.Epanechnikov => 1 - x * x,
        Kernel.Triangular => 1 - x,
        Kernel.Biweight => Math.Pow(1 - x * x, 2),
        Kernel.Triweight => Math.Pow(1 - x * x, 3),
        Kernel.Tricube => Math.Pow(1 - x * x * x, 3),
        Kernel.Gaussian => Math.Exp(-x * x),
        _ => Math.Cos(Math.PI / 2 * x),
    };
}
