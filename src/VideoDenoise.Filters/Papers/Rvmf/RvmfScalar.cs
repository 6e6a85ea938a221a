using System.Numerics;
using VideoDenoise.Filters.Papers.Vmf;
using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Rvmf;

/// <summary>The definition of <c>mvmf</c> and <c>rvmf</c>. In every ordering, ties go to the earlier pixel.</summary>
internal static class RvmfScalar
{
    public static void Apply(Picture input, Picture output, RvmfSettings settings) => output.Fill((x, y) =>
    {
        Vector3[] window = input.Window(x, y);
        Vector3 median = VmfFilter.Of(window);
        int[] peers =
            [.. Enumerable.Range(0, 9).OrderBy(i => Dissimilarity(window[i], median, settings)).Take(settings.T)];
        return Pixels.PerChannel(channel =>
        {
            int[] byRank = [.. Enumerable.Range(0, 9)
                .OrderBy(i => window.Sum(other => Math.Abs(window[i][channel] - other[channel])))];
            bool isClean = Array.IndexOf(byRank, peers[0]) < settings.T;
            return settings.KeepsCleanChannels && isClean
                ? median[channel]
                : window[byRank.First(peers.Contains)][channel];
        });
    });

    // One minus the truth of "some two channels are both close".
    private static float Dissimilarity(Vector3 pixel, Vector3 median, RvmfSettings settings)
    {
        Vector3 close = Vector3.One - Vector3.Abs(pixel - median) / settings.MaxValue;
        return (1 - close.X * close.Y) * (1 - close.Y * close.Z) * (1 - close.X * close.Z)
            + settings.TieBreak * Pixels.Distance(pixel, median);
    }
}
