using System.Runtime.Intrinsics;

namespace VideoDenoise.Figures.Groups;

internal sealed class AutoSpeed : IFigureGroup
{
    private const string Impulses = $"{RealClips.Grain},impulse:p=0.05";

    // The bars are for AVX-512.
    private static readonly double Allowance = Vector512.IsHardwareAccelerated ? 1 : 1.4;

    public string Name => "speed";

    public string Title => "`auto` against FFmpeg's `hqdn3d`, whole process";

    public string Needs(Bench bench) => bench.Real.Footage;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        RealClips real = bench.Real;
        Clip large = new(real.FullHd(), real.FullHdFrames, "1080p 4:2:0");
        yield return Race("fast", "fast", large, must: 1, aim: 0.5);
        yield return Race("balanced", "balanced", large, must: 1.5, aim: 0.9);
        yield return Race("measure", "measure", large, must: 1.5, aim: 0.9);
        yield return Race("impulses", "balanced", new(real.FullHd(Impulses), large.Frames, "the same with 5% impulses"), must: 3.5, aim: 2);
        yield return Race("best", "best", large, must: 10, aim: 4, rounds: 1);
        yield return Race("panning", "best", new(real.Panning(), large.Frames, "the same in a fast pan"), must: 10, aim: 4, rounds: 1);
        yield return Race("grey", "balanced", new(real.Grey(real.GreyFrames), real.GreyFrames, "1024x1024 12-bit grey"), must: 0.8, aim: 0.4);
        yield return Race("small", "balanced", new(real.Small(), real.SmallFrames, "256x256 4:2:0"), must: 1.9, aim: 1);
        Score(bench, large.Path);

        Figure Race(string quote, string preset, Clip clip, double must, double aim, int rounds = 3)
        {
            Job ours = bench.Tool("denoise", clip.Path, "--discard", "--filter", $"auto:preset={preset}");
            Job hqdn3d = Job.Ffmpeg("-i", clip.Path, "-vf", "hqdn3d", "-f", "null", "-");
            (double Ours, double Peer) seconds = bench.Race(ours, hqdn3d, rounds);
            bench.Quotes[$"{quote}-time"] = $"{seconds.Ours / seconds.Peer:F1}x";
            bench.Quotes[$"{quote}-fps"] = $"{clip.Frames / seconds.Ours:N0} fps";
            return Figure.Ratio($"`{preset}`, {clip.Frames:N0} frames of {clip.Kind}", seconds, Allowance * must, Allowance * aim);
        }
    }

    /// <summary>The start of the very clip that was timed. The peer has the strength that suits it best.</summary>
    private static void Score(Bench bench, string noisy)
    {
        int frames = bench.Quick ? 4 : 48;
        string result = bench.Scratch("scored.y4m");
        Reel truth = Reel.Read(bench.Real.CleanFullHd(frames));
        double Psnr(Job job)
        {
            job.Run();
            return Reel.Read(result).Psnr(truth);
        }

        (string Name, double Psnr)[] scores =
        [
            ("noisy", Psnr(Job.Ffmpeg("-i", noisy, "-frames:v", $"{frames}", result))),
            ("hqdn3d", ((int[])[12, 18, 27, 40, 60]).Max(strength =>
                Psnr(Job.Ffmpeg("-i", noisy, "-frames:v", $"{frames}", "-vf", $"hqdn3d={strength}", result)))),
            .. ((string[])["fast", "balanced", "best", "measure"]).Select(preset => (preset,
                Psnr(bench.Tool("denoise", noisy, "-o", result, "--overwrite", "--frames", $"{frames}", "--preset", preset)))),
        ];
        bench.Tables.Add([$"{frames} frames of 1080p 4:2:0", "PSNR"], scores.Select(score => (string[])[score.Name, $"{score.Psnr:F2} dB"]));
        Array.ForEach(scores, score => bench.Quotes[$"{score.Name}-psnr"] = $"{score.Psnr:F1} dB");
    }

    private sealed record Clip(string Path, int Frames, string Kind);
}
