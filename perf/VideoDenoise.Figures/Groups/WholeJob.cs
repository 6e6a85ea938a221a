namespace VideoDenoise.Figures.Groups;

internal sealed class WholeJob : IFigureGroup
{
    private static readonly (string Quote, string Output, string[] Options, double? Must, double? Aim)[] Outputs =
    [
        ("deflate", "clean.tif", ["--codec", "deflate"], 3, 1.5),
        ("btf", "clean.btf", ["--codec", "deflate"], 3, 1.5),
        ("tif", "clean.tif", [], null, null),
        ("png", "%05d.png", [], null, null),
        ("mkv", "clean.mkv", [], null, null),
    ];

    public string Name => "job";

    public string Title => "From a camera file of 1024x1024 12-bit grey to a saved result, over `--discard`";

    public string Needs(Bench bench) => bench.Real.Footage;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        int frames = bench.Quick ? 4 : 200;
        string camera = bench.Real.Camera(frames), folder = bench.Scratch("job");
        long inputBytes = new FileInfo(Path.ChangeExtension(camera, ".mraw")).Length;
        foreach ((string quote, string output, string[] options, double? must, double? aim) in Outputs)
        {
            long bytes = 0;
            double Save()
            {
                DirectoryInfo results = Directory.CreateDirectory(folder);
                double taken =
                    bench.Tool(["denoise", camera, "-o", Path.Combine(folder, output), .. options]).Seconds();
                bytes = results.EnumerateFiles().Sum(file => file.Length);
                results.Delete(recursive: true);
                return taken;
            }

            double[] seconds = bench.Alternate(3, Save, bench.Tool("denoise", camera, "--discard").Seconds);
            string detail = $"{frames / seconds[0]:F0} fps, {100.0 * bytes / inputBytes:F0}% of the size";
            bench.Quotes[$"job-{quote}"] = detail;
            yield return Figure.AtMost(
                $"`{string.Join(' ', [output, .. options])}`", seconds[0] / seconds[1], must, aim, "x", detail);
        }
    }
}
