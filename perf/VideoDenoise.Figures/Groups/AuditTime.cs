namespace VideoDenoise.Figures.Groups;

internal sealed class AuditTime : IFigureGroup
{
    public string Name => "audit";

    public string Title => "An audit of the four presets, start to exit";

    public string Needs(Bench bench) => bench.Real.Footage;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        string input = bench.Real.Grey(Math.Max(bench.Real.GreyFrames, 24));
        (double Ours, double Peer) seconds = bench.Race(
            bench.Tool("audit", input, "-o", bench.Scratch("audit.html"), "--overwrite"), bench.Tool("denoise", input, "--discard"), rounds: 1);
        bench.Quotes["audit-seconds"] = $"{seconds.Ours:F0} s";
        yield return Figure.AtMost("1024x1024 12-bit grey", seconds.Ours, must: 20, aim: null, "s", $"{seconds.Ours / seconds.Peer:F1} times `denoise` on the clip");
    }
}
