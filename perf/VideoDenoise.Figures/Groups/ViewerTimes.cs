using System.Text.Json.Nodes;

namespace VideoDenoise.Figures.Groups;

/// <summary>Headless Chromium draws without a GPU, on the same processors as the filters.</summary>
internal sealed class ViewerTimes : IFigureGroup
{
    private const int Side = 1024, DistinctFrames = 250;

    public string Name => "viewer";

    public string Title => "The viewer in Chromium, at 1024x1024 12-bit grey";

    public IEnumerable<Figure> Measure(Bench bench)
    {
        string tests = Path.Combine(Bench.Root, "tests/browser");
        new Job(Path.Combine(Bench.Root, "scripts/need"), "chromium").Run();
        if (!Directory.Exists(Path.Combine(tests, "node_modules")))
        {
            new Job("npm", "ci", "--prefix", tests, "--no-audit", "--no-fund").Run();
        }

        int frames = bench.Quick ? DistinctFrames : 8 * DistinctFrames;
        JsonNode found = JsonNode.Parse(new Job("env", $"VIDEODENOISE={bench.ToolPath}",
            "node", Path.Combine(tests, "measure.js"), Stack(bench, frames), bench.Quick ? "3" : "11").Run())!;
        Figure Seek(string name, string key, double? must) => Figure.AtMost(
            $"{name}, median", 1000 * (double)found[key]!["median"]!, must, null, " ms", $"at worst {1000 * (double)found[key]!["worst"]!:N0}");

        yield return Figure.AtMost($"the first picture of {frames:N0} frames, from the tool's start", (double)found["first"]!, 1.5, null, " s");
        yield return Seek("a raw frame after a seek", "raw", 100);
        yield return Seek("its cleaned one", "cleaned", 1000);
        yield return Seek("the same with its whole past", "settled", null);
        foreach ((string view, JsonNode? fps) in found["fps"]!.AsObject())
        {
            yield return Figure.AtLeast($"playback, {view}", (double)fps!, 30, 60, " fps");
        }

        (double server, double tab) = ((double)found["server"]!, (double)found["tab"]!);
        yield return Figure.AtMost("peak memory, with the browser's tab", server + tab, 1000, null, " MB", $"the tool {server:N0}");
    }

    private static string Stack(Bench bench, int frames)
    {
        string looped = bench.Scratch("viewer.y4m"), stack = bench.Scratch("viewer.tif");
        Job.Ffmpeg("-stream_loop", "-1", "-i", bench.NoisyClip(Side, Side, DistinctFrames, "gray12le"), "-frames:v", $"{frames}",
            "-strict", "-1", looped).Run();
        bench.Tool("denoise", looped, "-o", stack, "--filter", "none").Run();
        File.Delete(looped);
        return stack;
    }
}
