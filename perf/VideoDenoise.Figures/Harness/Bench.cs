namespace VideoDenoise.Figures.Harness;

/// <summary>What every group works with: the tool, a scratch folder, test clips and a fair way to time.</summary>
internal sealed class Bench(string tool, bool quick, string peers) : IDisposable
{
    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("videodenoise-figures-");

    /// <summary>The checkout.</summary>
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    public string ToolPath => tool;

    /// <summary>Groups then take small inputs, to show within seconds that they work.</summary>
    public bool Quick => quick;

    /// <summary>The folder of the papers' test images.</summary>
    public required string Stills { get; init; }

    /// <summary>The folder for pictures that are kept.</summary>
    public required string Images { get; init; }

    /// <summary>A real video, at least 256 pixels high, that speed is measured on.</summary>
    public required string Footage { get; init; }

    public RealClips Real => field ??= new(this, Footage);

    public Board Board => field ??= new(peers, Scratch("board"), quick);

    /// <summary>The running group's tables.</summary>
    public Tables Tables { get; set; } = new();

    /// <summary>Its single figures, by the names of their places in the <see cref="Docs"/>.</summary>
    public Dictionary<string, string> Quotes { get; } = [];

    public Job Tool(params string[] arguments) => new(tool, arguments);

    /// <summary>A path in a folder that is deleted at the end.</summary>
    public string Scratch(string name) => Path.Combine(_scratch.FullName, name);

    /// <summary>The median seconds of each. They run in turn, so that a busy spell of the machine slows both.</summary>
    public (double Ours, double Peer) Race(Job ours, Job peer, int rounds = 5)
    {
        double[] seconds = Alternate(rounds, ours.Seconds, peer.Seconds);
        return (seconds[0], seconds[1]);
    }

    /// <summary>The median of each measurement, taken in turn.</summary>
    public double[] Alternate(int rounds, params Func<double>[] measurements)
    {
        double[][] taken = [.. Enumerable.Range(0, quick ? 1 : rounds)
            .Select(_ => measurements.Select(measure => measure()).ToArray())];
        return [.. measurements.Select((_, i) => taken.Select(round => round[i]).Order().ElementAt(taken.Length / 2))];
    }

    /// <summary>
    /// A Y4M file of a noisy test pattern, made once. <paramref name="pixelFormat"/> is FFmpeg's name.
    /// </summary>
    public string NoisyClip(int width, int height, int frames, string pixelFormat = "yuv420p", int rate = 30)
    {
        string path = Scratch($"noisy-{width}x{height}-{frames}-{pixelFormat}-{rate}.y4m");
        if (!File.Exists(path))
        {
            Job.Ffmpeg("-f", "lavfi", "-i", $"testsrc2=s={width}x{height}:r={rate},noise=alls=18:allf=t", "-frames:v",
                $"{frames}", "-pix_fmt", pixelFormat, "-strict", "-1", path).Run();
        }

        return path;
    }

    public void Dispose() => _scratch.Delete(recursive: true);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "VideoDenoise.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
