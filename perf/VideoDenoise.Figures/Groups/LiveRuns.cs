using System.Globalization;
using System.Text.Json.Nodes;

namespace VideoDenoise.Figures.Groups;

internal sealed class LiveRuns : IFigureGroup
{
    public string Name => "live";

    public string Title => "`live`, from a replayed Y4M file, without the window";

    public IEnumerable<Figure> Measure(Bench bench) =>
        [.. KeepingUp(bench, 1280, 720), .. KeepingUp(bench, 1920, 1080), FastPreset(bench), .. TooSlow(bench),
            .. HighSpeed(bench), LongRun(bench)];

    // 720p is the must, and 1080p the aim.
    private static IEnumerable<Figure> KeepingUp(Bench bench, int width, int height)
    {
        int frames = bench.Quick ? 12 : 180;
        bool must = height == 720;
        JsonNode run = Replay(bench, bench.NoisyClip(width, height, frames, rate: 60));
        bench.Quotes[$"live-{height}"] =
            $"{run["dropped"]} of {frames} frames dropped, p95 latency {Stage(run, "latency", "p95_ms"):F0} ms";
        yield return Figure.AtMost($"`auto`, {height}p at 60 fps: frames dropped in {frames}, start-up included",
            (double)run["dropped"]!, must ? 2 : null, must ? null : 2, "");
        yield return Figure.AtMost("the same: p95 latency", Stage(run, "latency", "p95_ms"), must ? 33 : null,
            must ? null : 17, " ms", $"filter {Stage(run, "filter", "mean_ms"):F1} ms");
    }

    private static Figure FastPreset(Bench bench)
    {
        int frames = bench.Quick ? 12 : 180;
        JsonNode run = Replay(bench, bench.NoisyClip(1920, 1080, frames, rate: 60), "--preset", "fast");
        bench.Quotes["live-fast"] = $"{run["dropped"]} of {frames} frames dropped";
        return Figure.AtMost($"`fast`, 1080p at 60 fps: frames dropped in {frames}", (double)run["dropped"]!, 0, null, "",
            $"filter {Stage(run, "filter", "mean_ms"):F1} ms");
    }

    private static IEnumerable<Figure> TooSlow(Bench bench)
    {
        string timings = bench.Scratch("live.csv");
        JsonNode run = Replay(bench, bench.NoisyClip(1280, 720, bench.Quick ? 30 : 180, rate: 60), "--filter",
            "rlsf,rlsf", "--timings", timings);
        double filter = Stage(run, "filter", "mean_ms"), latency = Stage(run, "latency", "p95_ms");

        // Against each frame's own filter time, so that a busy spell of the machine does not pass for growth.
        double[] each = [.. File.ReadLines(timings).Skip(1).Select(row => row.Split(','))
            .Select(cells => Number(cells[5]) / Number(cells[3]))];
        yield return Figure.AtMost("`rlsf,rlsf`, too slow for 720p at 60 fps: p95 latency over the filter's time",
            latency / filter, 3, 2, "x", $"{latency:F0} ms over {filter:F0} ms, {run["dropped"]} dropped");
        yield return Figure.AtMost("the same: that ratio in the second half of the run, over the first",
            each[(each.Length / 2)..].Average() / each[..((each.Length + 1) / 2)].Average(), 1.25, 1, "x");
    }

    private static IEnumerable<Figure> HighSpeed(Bench bench)
    {
        int frames = bench.Quick ? 100 : 3000;
        string clip = bench.NoisyClip(256, 256, frames, "gray", rate: 1000);
        foreach (int rate in (int[])[1500, 5000])
        {
            JsonNode run = Replay(bench, clip, "--fps", $"{rate}", "-o", bench.Scratch("live.y4m"));
            bench.Quotes[$"live-{rate}fps"] = $"{frames - (int)run["frames"]!:N0} of {frames:N0} frames dropped";
            yield return Figure.AtMost(
                $"`auto`, 256x256 grey at {rate:N0} fps: frames of {frames:N0} not filtered and recorded to Y4M",
                frames - (double)run["frames"]!,
                rate == 1500 ? 0 : null,
                rate == 1500 ? null : 0,
                "",
                $"{(double)run["fps"]!:N0} fps out, filter {Stage(run, "filter", "mean_ms"):F2} ms");
        }
    }

    // The frames of ten minutes at 60 fps, sent small and fast so that the figure takes seconds.
    private static Figure LongRun(Bench bench)
    {
        int frames = bench.Quick ? 1000 : 36_000;
        byte[] clip = File.ReadAllBytes(bench.NoisyClip(128, 96, 100, "gray", rate: 4000));
        int header = Array.IndexOf(clip, (byte)'\n') + 1;
        Job live = bench.Tool("live", "-", "--no-window", "--overwrite", "-o", bench.Scratch("live.y4m"), "--timings",
            bench.Scratch("live.csv"));
        (double tenth, double all) = (Peak(frames / 10), Peak(frames));
        return Figure.AtMost($"peak memory over {frames:N0} piped frames of 128x96, over that of a tenth as many",
            all / tenth, 1.1, 1, "x", $"{all:F0} MB over {tenth:F0} MB");

        double Peak(int count) => (live with { Feed = pipe => Send(pipe, count) }).PeakMegabytes();

        void Send(Stream pipe, int count)
        {
            pipe.Write(clip.AsSpan(0, header));
            for (int sent = 0; sent < count; sent += 100, Thread.Sleep(25))
            {
                pipe.Write(clip.AsSpan(header));
            }
        }
    }

    private static JsonNode Replay(Bench bench, string clip, params string[] options) =>
        JsonNode.Parse(bench.Tool(["live", clip, "--no-window", "--overwrite", "--report", "-", .. options]).Run())!;

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double Stage(JsonNode run, string stage, string figure) => (double)run["stages"]![stage]![figure]!;
}
