using System.Numerics;
using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Mbf;

/// <summary>The definition of <c>mbf</c>.</summary>
internal static class MbfScalar
{
    public static void Apply(Picture input, Picture output, MbfSettings settings) => output.Fill((x, y) =>
    {
        Vector3[] window = input.Window(x, y, settings.Radius);
        double[] costs = CheapestPaths(window, 2 * settings.Radius + 1);

        // The centre gets no weight, and the cheapest of the others gets one, so that the weights never all vanish.
        costs[window.Length / 2] = double.PositiveInfinity;
        double least = costs.Min();
        double Weight(double cost) => Math.Exp(-(cost * cost - least * least) / (settings.H * settings.H));
        return Pixels.WeightedMean(window, [.. costs.Select(Weight)]);
    });

    // Dijkstra's algorithm from the centre, over 8-connected steps that cost the distance between their pixels.
    private static double[] CheapestPaths(Vector3[] window, int side)
    {
        bool AreNeighbours(int a, int b) => Math.Abs(a % side - b % side) <= 1 && Math.Abs(a / side - b / side) <= 1;

        double[] costs = [.. window.Select(_ => double.PositiveInfinity)];
        costs[window.Length / 2] = 0;
        List<int> open = [.. Enumerable.Range(0, window.Length)];
        while (open.Count > 0)
        {
            int from = open.MinBy(i => costs[i]);
            open.Remove(from);
            foreach (int to in open.Where(i => AreNeighbours(i, from)))
            {
                costs[to] = Math.Min(costs[to], costs[from] + Pixels.Distance(window[from], window[to]));
            }
        }

        return costs;
    }
}
