namespace VideoDenoise.Figures.Groups;

/// <summary>Two cores rarely double a rate, so the yardstick is two one-thread processes that run at once.</summary>
internal sealed class Threads : IFigureGroup
{
    public string Name => "threads";

    public string Title => "What a second thread gains, over what a second process gains";

    public string Needs(Bench bench) => bench.Real.Footage;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        RealClips real = bench.Real;
        return
        [
            .. Gain(bench, "auto", "1080p", real.FullHd(), real.FullHdFrames, must: 0.9, aim: 0.97),
            .. Gain(bench, "auto", "256x256", real.Small(), real.SmallFrames, must: 0.8, aim: 0.95, alone: (1.5, 1.85)),
            .. Gain(bench, "rotf", "1080p", real.FullHd(), real.FullHdFrames, must: 0.9, aim: 0.97),
            .. Gain(bench, "rlsf", "1080p", real.FullHd(), real.FullHdFrames / 5, must: 0.9, aim: 0.97),
        ];
    }

    /// <summary><paramref name="alone"/> has the bars for the thread's gain by itself.</summary>
    private static IEnumerable<Figure> Gain(
        Bench bench, string chain, string size, string clip, int frames, double must, double aim, (double Must, double Aim)? alone = null)
    {
        Job On(int threads) => bench.Tool(
            "denoise", clip, "--discard", "--filter", chain, "--frames", $"{frames}", "--threads", $"{threads}");
        double Pair()
        {
            Task<double> other = Task.Run(On(1).Seconds);
            return Math.Max(On(1).Seconds(), other.Result);
        }

        double[] seconds = bench.Alternate(3, On(1).Seconds, On(2).Seconds, Pair);
        double thread = seconds[0] / seconds[1], process = 2 * seconds[0] / seconds[2];
        string detail = $"{thread:F2}x over {process:F2}x, from {frames / seconds[0]:N0} fps";
        yield return Figure.AtLeast($"`{chain}` on {size} 4:2:0", thread / process, must, aim, "", detail);
        if (alone is { } bars)
        {
            bench.Quotes[$"second-thread-{size}"] = $"{thread:F2}x";
            yield return Figure.AtLeast("the same: the thread's gain by itself", thread, bars.Must, bars.Aim, "x");
        }
    }
}
