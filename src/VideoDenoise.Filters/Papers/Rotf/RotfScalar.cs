using System.Numerics;
using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Rotf;

/// <summary>The definition of <c>rotf</c>.</summary>
internal static class RotfScalar
{
    public static void Apply(Picture input, Picture output, RotfSettings settings)
    {
        int width = input.Format.Width, height = input.Format.Height;
        bool[] impulses = [.. Enumerable.Range(0, width * height)
            .Select(i => IsImpulse(input.Window(i % width, i / width), settings))];
        bool ImpulseAt(int x, int y) => impulses[Plane.Mirror(y, height) * width + Plane.Mirror(x, width)];

        output.Fill((x, y) =>
        {
            if (!ImpulseAt(x, y))
            {
                return input.Colour(x, y);
            }

            Vector3[] window = input.Window(x, y);
            double[] clean = [.. Pixels.Offsets(1).Select(offset => ImpulseAt(x + offset.X, y + offset.Y) ? 0.0 : 1)];
            float[] sums = TrimmedSums(window, settings.K);
            return clean.Contains(1) ? Pixels.WeightedMean(window, clean) : window[Array.IndexOf(sums, sums.Min())];
        });
    }

    private static bool IsImpulse(Vector3[] window, RotfSettings settings)
    {
        float[] sums = TrimmedSums(window, settings.K);
        return sums[Pixels.Centre] - sums.Min() > settings.Threshold;
    }

    // Each pixel's k smallest distances to the other eight. The one skipped is its zero distance to itself.
    private static float[] TrimmedSums(Vector3[] window, int k) => Array.ConvertAll(window, pixel =>
        window.Select(other => Pixels.Distance(pixel, other)).Order().Skip(1).Take(k).Aggregate((a, b) => a + b));
}
