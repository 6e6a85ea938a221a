using VideoDenoise.Cli.Jobs;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Commands;

public sealed class BatchTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_bad_input_is_listed_and_does_not_stop_the_rest()
    {
        File.WriteAllBytes(_folder["cut.y4m"], [.. NoisyClip.Header(), .. NoisyClip.Frames(2)[..^1]]);
        string[] inputs = [NoisyClip.Write(_folder["a.y4m"]), _folder["gone.y4m"], _folder["cut.y4m"],
            NoisyClip.Write(_folder["b.y4m"], frames: 2)];

        Outcome outcome = Programs.Tool(["denoise", .. inputs, "-o", _folder["out"], "--report", _folder["r.json"]]);

        Assert.Equal(1, outcome.ExitCode);
        Assert.EndsWith($"2 of 4 inputs done.\n  failed: {inputs[1]}\n  damaged: {inputs[2]}\n", outcome.Errors);
        Assert.Equal([("a.y4m", 5), ("b.y4m", 2), ("cut.y4m", 1)],
            Directory.GetFiles(_folder["out"]).Order()
                .Select(path => (Path.GetFileName(path), NoisyClip.Read(path).Length)));
        Assert.True(File.Exists(_folder["r.b.json"]));
    }

    [Fact]
    public void One_inputs_output_never_replaces_another_input()
    {
        Directory.CreateDirectory(_folder["out"]);
        string first = NoisyClip.Write(_folder["a.y4m"]), second = NoisyClip.Write(_folder["out/a.y4m"], frames: 2);

        Outcome outcome = Programs.Tool("denoise", first, second, "-o", _folder["out"], "--overwrite");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("an input is never overwritten", outcome.Errors);
        Assert.Equal([NoisyClip.Samples(0), NoisyClip.Samples(1)], NoisyClip.Read(second));
    }

    [Theory]
    [InlineData("a.mp4 x/A.mov b.webm", null, "a.mp4 A-2.mov b.mkv")]
    [InlineData("a.cine b.cihx b.mraw", null, "a.tif b.tif")]
    [InlineData("shot/%04d.png a.mp4 a.mp4", "mkv", "shot.mkv a.mkv")]
    public void Each_clip_gets_one_name_of_its_own(string inputs, string? extension, string outputs) =>
        Assert.Equal(
            outputs.Split(' '), BatchPlan.Jobs(new("", "out"), inputs.Split(' '), extension)
                .Select(job => Path.GetRelativePath("out", job.Output!)));
}
