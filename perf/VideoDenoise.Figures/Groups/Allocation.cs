namespace VideoDenoise.Figures.Groups;

internal sealed class Allocation : IFigureGroup
{
    public string Name => "allocation";

    public string Title => "Managed allocation in the steady state";

    public IEnumerable<Figure> Measure(Bench bench)
    {
        int few = bench.Quick ? 5 : 25, many = 3 * few;
        string clip = bench.Scratch("allocation.mp4");
        Job.Ffmpeg("-stream_loop", $"{many / 10}", "-i", bench.NoisyClip(1920, 1080, 10), "-preset", "ultrafast",
            "-crf", "30", clip).Run();
        foreach (string chain in (string[])["auto", "rotf,rlsf"])
        {
            DenoiseJob job = new(clip, bench.Scratch("allocation.avi"))
            {
                Filter = chain,
                Codec = "mjpeg",
                TimingsPath = bench.Scratch("allocation.csv"),
                Overwrite = true
            };
            Allocated(job with { Frames = 2 });
            double perFrame =
                (double)(Allocated(job with { Frames = many }) - Allocated(job with { Frames = few })) / (many - few);
            string name = $"bytes a frame with `{chain}` and `--timings`, 1080p through FFmpeg both ways";
            yield return Figure.AtMost(name, Math.Max(perFrame, 0), 1024, 0, " B", $"{many} frames less {few}");
        }
    }

    // This is the library in our own process: another's allocations cannot be counted.
    private static long Allocated(DenoiseJob job)
    {
        long before = GC.GetTotalAllocatedBytes(precise: true);
        job.RunAsync().GetAwaiter().GetResult();
        return GC.GetTotalAllocatedBytes(precise: true) - before;
    }
}
