using System.Text.Json;

namespace VideoDenoise.Figures.Groups;

internal sealed class PythonCosts : IFigureGroup
{
    public string Name => "python";

    public string Title => "The Python package beside the command";

    public IEnumerable<Figure> Measure(Bench bench)
    {
        (int frames, int rounds) = bench.Quick ? (64, 1) : (2048, 5);
        string array = bench.Scratch("frames.npy");
        Job job = new("env", $"VIDEODENOISE_PROGRAM={bench.ToolPath}", "/usr/bin/python3", "-B",
            Path.Combine(Bench.Root, "python/benchmark.py"), array, $"{frames}", $"{rounds}");
        var seconds = JsonSerializer.Deserialize<Dictionary<string, double>>((job with { Hang = TimeSpan.FromMinutes(15) }).Run())!;
        File.Delete(array);

        yield return Figure.Ratio(
            $"`vd.denoise` over `denoise --discard`, {frames:N0} frames of 512x512 at 16 bits", (seconds["denoise"], seconds["command"]), 1.2, null);
        yield return Figure.AtMost(
            "what `vd.stream` adds to each of those frames", 1000 * (seconds["stream"] - seconds["command"]) / frames, 2, null, " ms");
    }
}
