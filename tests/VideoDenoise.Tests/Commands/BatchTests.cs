using VideoDenoise.Cli.Jobs;
using VideoDenoise.Tests.Formats;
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

    [Fact]
    public void A_folder_of_clips_is_a_batch_that_can_be_resumed()
    {
        Directory.CreateDirectory(_folder["in"]);
        Directory.CreateDirectory(_folder["out"]);
        Array.ForEach(["a", "b", "c"], name => NoisyClip.Write(_folder[$"in/{name}.y4m"]));
        File.WriteAllText(_folder["out/a.y4m"], "precious");
        File.WriteAllText(_folder["out/b.y4m.0123abcd.part"], "half");

        Outcome outcome = Programs.Tool("denoise", _folder["in"], "-o", _folder["out"], "--skip-existing").Succeeded();

        Assert.EndsWith("2 of 3 inputs done, 1 skipped.\n", outcome.Errors);
        Assert.Contains("b.y4m.0123abcd.part' was left by a run that was killed", outcome.Errors);
        Assert.Equal("precious", File.ReadAllText(_folder["out/a.y4m"]));
        Assert.Equal(5, NoisyClip.Read(_folder["out/c.y4m"]).Length);
    }

    [Theory, InlineData("tif"), InlineData("fits"), InlineData("mkv"), InlineData("mp4"), TakesLong]
    public void A_resumed_batch_knows_its_outputs_by_their_inputs_and_not_by_their_order(string extension)
    {
        string[] days = [Shot("mon", 4), Shot("tue", 5), Shot("wed", 6)];
        string Resume(params string[] inputs) => Programs.Tool(
            ["denoise", .. inputs, "-o", _folder["out/"], "--extension", extension, "--skip-existing"]).Succeeded().Errors;

        Resume(days[1]);
        Resume(days[2]);

        Assert.EndsWith("1 of 3 inputs done, 2 skipped.\n", Resume(days));
        Assert.Equal([$"shot-2.{extension} 6", $"shot-3.{extension} 4", $"shot.{extension} 5"],
            Directory.GetFiles(_folder["out"]).Order(StringComparer.Ordinal)
                .Select(path => $"{Path.GetFileName(path)} {Footage.Read(path).Frames.Count}"));
    }

    [Fact]
    public void An_output_that_may_be_another_inputs_is_never_skipped_in_silence()
    {
        (string monday, string tuesday) = (Shot("mon", 4), Shot("tue", 5));
        Outcome Resume(params string[] arguments) => Programs.Tool(["denoise", .. arguments, "--skip-existing"]);
        Resume(tuesday, "-o", _folder["one.tif"]).Succeeded();
        Resume(tuesday, "-o", _folder["out/"], "--extension", "npy").Succeeded();

        Outcome alone = Resume(monday, "-o", _folder["one.tif"]);
        Outcome batch = Resume(monday, tuesday, "-o", _folder["out/"], "--extension", "npy");

        Assert.Equal((1, true), (alone.ExitCode, alone.Errors.Contains("from another input", StringComparison.Ordinal)));
        Assert.Contains("shot.npy' does not record which input", batch.Errors);
    }

    [Fact]
    public void The_files_of_an_OME_set_are_one_input()
    {
        string[] files = Directory.GetFiles(Repository.Data("lab/prairie"));

        Assert.Equal(24, files.Length);
        Assert.Equal([files[0]], BatchPlan.Jobs(new("", "out"), files, null).Select(job => job.Input));
    }

    [Fact]
    public void An_output_that_was_stopped_early_is_not_taken_for_finished()
    {
        string[] arguments = ["denoise", "-", "-o", _folder["out.y4m"], "--filter", "none", "--skip-existing"];
        using (var job = Programs.Start(Processes.Job(arguments)))
        {
            // More than the queues and a pipe hold, so that some frames are written by the time it is all taken.
            job.StandardInput.BaseStream.Write([.. NoisyClip.Header(), .. NoisyClip.Frames(1000)]);
            job.Signal("TERM");
            Assert.Equal(130, job.Ended().ExitCode);
        }

        Assert.True(File.Exists(_folder["out.y4m"]));
        Programs.Run(new(Programs.ToolPath, arguments), [.. NoisyClip.Header(), .. NoisyClip.Frames(1001)]).Succeeded();

        Assert.Equal(1001, NoisyClip.Read(_folder["out.y4m"]).Length);
        Assert.Equal([_folder["out.y4m"]], Directory.GetFiles(_folder.Root));
        Assert.StartsWith("Skipped: ", Programs.Tool(arguments).Succeeded().Errors);
    }

    [Theory]
    [InlineData("10.cine 2.cine a.webm notes.txt .hidden.mp4 b.mp4.0a.part", "2.cine 10.cine a.webm")]
    [InlineData("1.tif 2.tif shot.cih", ".")]
    [InlineData("1.png 2.png a.mraw a.cih", "a.cih a.mraw .")]
    [InlineData("stack1.tif stack2.tif dark.tif preview.png", "dark.tif stack1.tif stack2.tif")]
    public void A_folder_stands_for_its_clips_and_its_images_for_one(string files, string inputs)
    {
        foreach (string name in files.Split(' '))
        {
            File.WriteAllText(_folder[name], "");
            if (name.EndsWith(".tif", StringComparison.Ordinal))
            {
                File.Delete(_folder[name]);
                Footage.Noise(new(8, 8, Layout.Grey), name[0] == 's' ? 2 : 1).Write(_folder[name]);
            }
        }

        Assert.Equal(inputs.Split(' '),
            Folders.Expand(_folder.Root, _ => { }).Select(input => Path.GetRelativePath(_folder.Root, input)));
    }

    [Theory]
    [InlineData("a.mp4 x/A.mov b.webm", null, "a.mp4 A-2.mov b.mkv")]
    [InlineData("a.cine b.cihx b.mraw", null, "a.tif b.tif")]
    [InlineData("shot/%04d.png a.mp4 a.mp4", "mkv", "shot.mkv a.mkv")]
    public void Each_clip_gets_one_name_of_its_own(string inputs, string? extension, string outputs) =>
        Assert.Equal(
            outputs.Split(' '), BatchPlan.Jobs(new("", "out"), inputs.Split(' '), extension)
                .Select(job => Path.GetRelativePath("out", job.Output!)));

    private string Shot(string day, int frames)
    {
        Directory.CreateDirectory(_folder[day]);
        Footage.Noise(new(32, 32, Layout.Grey), frames).Write(_folder[$"{day}/shot.tif"]);
        return _folder[$"{day}/shot.tif"];
    }
}
