namespace VideoDenoise.Figures.Groups;

internal sealed class AutoSpeed : IFigureGroup
{
    private const string Impulses = $"{RealClips.Grain},impulse:p=0.05";

    public string Name => "speed";

    public string Title => "`auto` against FFmpeg's `hqdn3d`, whole process, 4:2:0";

    public string Needs(Bench bench) => bench.Real.Footage;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        RealClips real = bench.Real;
        Clip large = new(real.FullHd(), real.FullHdFrames, "1080p");
        Clip specked = new(real.FullHd(Impulses), real.FullHdFrames, "1080p, 5% impulses");
        Clip small = new(real.Small(), real.SmallFrames, "256x256");
        yield return Race("fast", "fast", large, must: 0.7, aim: 0.4);
        yield return Race("balanced", "balanced", large, must: 1.7, aim: 1);
        yield return Race("impulses", "balanced", specked, must: 3.5, aim: 2);
        yield return Race("small", "balanced", small, must: 2, aim: 1);
        yield return Race("best", "best", large, must: 15, aim: 8, rounds: 1);

        Figure Race(string quote, string preset, Clip clip, double? must, double? aim, int rounds = 3)
        {
            Job ours = bench.Tool("denoise", clip.Path, "--discard", "--filter", $"auto:preset={preset}");
            Job hqdn3d = Job.Ffmpeg("-i", clip.Path, "-vf", "hqdn3d", "-f", "null", "-");
            (double Ours, double Peer) seconds = bench.Race(ours, hqdn3d, rounds);
            bench.Quotes[$"{quote}-time"] = $"{seconds.Ours / seconds.Peer:F1}x";
            bench.Quotes[$"{quote}-fps"] = $"{clip.Frames / seconds.Ours:N0} fps";
            return Figure.Ratio($"`{preset}`, {clip.Frames:N0} frames of {clip.Kind}", seconds, must, aim);
        }
    }

    private sealed record Clip(string Path, int Frames, string Kind);
}
