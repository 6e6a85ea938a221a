namespace VideoDenoise.Figures.Groups;

/// <summary>What it costs to cut a clip into parts, and to join them.</summary>
internal sealed class Parts : IFigureGroup
{
    private const int Count = 4, Loops = 16;

    public string Name => "parts";

    public string Title => "Parts of 12-bit grey, and joining them";

    public string Needs(Bench bench) => bench.Real.Footage;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        int length = bench.Quick ? 8 : 2000;
        string small = bench.Real.Camera(Count * length / Loops, side: 256, Loops);
        yield return Overhead(bench, small, $"{length:N0} frames of 256x256", "best", rounds: 1);
        yield return Overhead(bench, small, $"{length:N0} frames of 256x256", "balanced", rounds: 3);

        string large = bench.Real.Camera(Count * length / Loops, side: 512, Loops);
        yield return Overhead(bench, large, $"{length:N0} frames of 512x512", "balanced", rounds: 1);
        yield return Joining(bench, large, "tif");
        yield return Joining(bench, large, "mkv");
    }

    private static Figure Overhead(Bench bench, string input, string size, string preset, int rounds)
    {
        double Cost(params string[] options)
        {
            string output = bench.Scratch("result.tif");
            double taken = ProcessorSeconds(bench.Tool(["denoise", input, "--preset", preset, "-o", output, .. options]));
            File.Delete(output);
            return taken;
        }

        double[] seconds = bench.Alternate(
            rounds, () => Enumerable.Range(1, Count).Sum(part => Cost("--part", $"{part}/{Count}")), () => Cost());
        return Figure.Ratio(
            $"processor time of {Count} parts of {size} over one run's, `{preset}`", (seconds[0], seconds[1]), 1.15, 1.05);
    }

    // Both write the page cache, and neither waits for the disk.
    private static Figure Joining(Bench bench, string input, string extension)
    {
        string[] parts = [.. Enumerable.Range(1, Count).Select(part => bench.Scratch($"{part}.{extension}"))];
        foreach ((int i, string part) in parts.Index())
        {
            bench.Tool("denoise", input, "--filter", "none", "--part", $"{i + 1}/{Count}", "-o", part).Run();
        }

        DirectoryInfo folder = new(bench.Scratch("joined"));
        double Seconds(Job job)
        {
            folder.Create();
            new Job("sync").Run();
            double taken = job.Seconds();
            folder.Delete(recursive: true);
            return taken;
        }

        Job join = bench.Tool(["join", .. parts, "-o", Path.Combine(folder.FullName, $"clean.{extension}")]);
        Job copy = new("cp", ["--reflink=never", .. parts, folder.FullName]);
        double[] seconds = bench.Alternate(3, () => Seconds(join), () => Seconds(copy));
        double gigabytes = parts.Sum(part => new FileInfo(part).Length) / 1e9;
        Array.ForEach(parts, File.Delete);
        return Figure.Ratio($"`join` of {gigabytes:0.#} GB of `.{extension}` over `cp`", (seconds[0], seconds[1]), 2, 1.2);
    }

    // Linux adds a child's time, with that of its own children, to its parent's once it has ended.
    private static double ProcessorSeconds(Job job)
    {
        const int ChildrensTimes = 13, TicksPerSecond = 100;
        static double SoFar() => File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ')
            .Skip(ChildrensTimes).Take(2).Sum(double.Parse) / TicksPerSecond;

        double before = SoFar();
        job.Run();
        return SoFar() - before;
    }
}
