namespace VideoDenoise.Figures.Groups;

internal sealed class Threads : IFigureGroup
{
    public string Name => "threads";

    public string Title => "Two threads against two processes";

    public IEnumerable<Figure> Measure(Bench bench)
    {
        string clip = bench.NoisyClip(1920, 1080, bench.Quick ? 8 : 240);
        foreach ((string chain, int frames) in new[] { ("rotf", 80), ("rlsf", 16), ("auto", 36) })
        {
            double Fps(int threads) =>
                bench.FilterFps(
                    bench.Tool("denoise", clip, "--discard", "--filter", chain, "--frames", $"{frames}", "--threads",
                        $"{threads}"));
            double Pair()
            {
                Task<double> other = Task.Run(() => Fps(1));
                return Fps(1) + other.Result;
            }

            double[] fps = bench.Alternate(5, () => Fps(1), () => Fps(2), Pair);
            yield return Figure.AtLeast(
                $"`{chain}` on 1080p 4:2:0: what a second thread gains, over what a second process gains",
                fps[1] / fps[2], 0.9, null, "x",
                    $"{fps[1] / fps[0]:F2}x over {fps[2] / fps[0]:F2}x, from {fps[0]:F0} fps");
        }
    }
}
