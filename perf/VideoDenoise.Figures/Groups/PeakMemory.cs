namespace VideoDenoise.Figures.Groups;

internal sealed class PeakMemory : IFigureGroup
{
    private static readonly (string Chain, double Must)[] Chains =
        [("rotf,rlsf", 400), ("auto", 235), ("auto:preset=best", 1000)];

    public string Name => "memory";

    public string Title => "Peak memory at 1080p";

    public IEnumerable<Figure> Measure(Bench bench)
    {
        string clip = bench.NoisyClip(1920, 1080, bench.Quick ? 8 : 240);
        int frames = bench.Quick ? 2 : 24;
        foreach ((string chain, double must) in Chains)
        {
            double Peak(int count) =>
                bench.Tool("denoise", clip, "--discard", "--filter", chain, "--frames", $"{count}").PeakMegabytes();
            (double tenth, double all) = (Peak(frames), Peak(10 * frames));
            bench.Quotes[$"memory-{chain}"] = $"{all:F0} MB";
            yield return Figure.AtMost($"`{chain}`, {10 * frames} frames of 4:2:0", all, must, null, " MB");
            yield return Figure.AtMost("the same, over a clip a tenth as long", all / tenth, 1.1, 1, "x");
        }
    }
}
