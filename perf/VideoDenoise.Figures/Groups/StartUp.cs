namespace VideoDenoise.Figures.Groups;

internal sealed class StartUp : IFigureGroup
{
    public string Name => "startup";

    public string Title => "A one-frame job, start to exit";

    public IEnumerable<Figure> Measure(Bench bench)
    {
        (string, int, int)[] jobs = [("y4m", 1920, 1080), ("mp4", 1920, 1080), ("png", 1920, 1080), ("y4m", 256, 256)];
        foreach ((string extension, int width, int height) in jobs)
        {
            string input = bench.Scratch($"one.{extension}"), output = bench.Scratch($"one-clean.{extension}");
            Job.Ffmpeg("-i", bench.NoisyClip(width, height, 1), input).Run();
            Job ours = bench.Tool("denoise", input, "-o", output, "--overwrite");
            (double Ours, double Peer) seconds = bench.Race(ours, Job.Ffmpeg("-i", input, "-vf", "hqdn3d", output));
            bench.Quotes[$"startup-{extension}-{height}"] = $"{seconds.Ours:F2} s";
            string name = $"`auto` over FFmpeg with `hqdn3d`, {width}x{height}, `.{extension}` in and out";
            yield return Figure.Ratio(name, seconds, 5, 2);
        }
    }
}
