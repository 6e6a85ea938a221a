namespace VideoDenoise.Figures.Groups;

internal sealed class StartUp : IFigureGroup
{
    public string Name => "startup";

    public string Title => "A one-frame job, start to exit";

    public IEnumerable<Figure> Measure(Bench bench)
    {
        foreach ((string extension, int width,
            int height) in new[] { ("y4m", 1920, 1080), ("mp4", 1920, 1080), ("png", 1920, 1080), ("y4m", 256, 256) })
        {
            string input = bench.Scratch($"one.{extension}"), output = bench.Scratch($"one-clean.{extension}");
            Job.Ffmpeg("-i", bench.NoisyClip(width, height, 1), input).Run();
            Job ours = bench.Tool("denoise", input, "-o", output, "--overwrite"),
                peer = Job.Ffmpeg("-i", input, "-vf", "hqdn3d", output);
            yield return Figure.Ratio($"`auto` over FFmpeg with `hqdn3d`, {width}x{height}, `.{extension}` in and out",
                bench.Race(ours, peer), 5, 2);
        }
    }
}
