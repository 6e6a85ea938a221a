namespace VideoDenoise.Figures.Groups;

internal sealed class AutoSpeed : IFigureGroup
{
    public string Name => "speed";

    public string Title => "`auto` against FFmpeg's `hqdn3d`, whole process";

    public IEnumerable<Figure> Measure(Bench bench)
    {
        int frames = bench.Quick ? 8 : 240;
        string clip = bench.NoisyClip(1920, 1080, frames);
        Job hqdn3d = Job.Ffmpeg("-i", clip, "-vf", "hqdn3d", "-f", "null", "-");
        foreach ((string chain, double must, double aim) in new[] { ("auto", 3, 1), ("auto:preset=fast", 1, 0.5) })
        {
            Job ours = bench.Tool("denoise", clip, "--discard", "--filter", chain);
            (double Ours, double Peer) seconds = bench.Race(ours, hqdn3d);
            bench.Quotes[chain == "auto" ? "balanced-time" : "fast-time"] = $"{seconds.Ours / seconds.Peer:F1}x";
            yield return Figure.Ratio($"`{chain}` over `hqdn3d`, {frames} frames of 1080p 4:2:0", seconds, must, aim);
        }
    }
}
