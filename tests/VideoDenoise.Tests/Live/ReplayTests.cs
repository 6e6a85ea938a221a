using System.Text.Json.Nodes;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Live;

public sealed class ReplayTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact, UsesFfmpeg]
    public void A_file_plays_at_its_own_rate_for_the_duration()
    {
        using LiveRun run = new(
            [NoisyClip.Write(_folder["in.y4m"], frames: 50, rate: 20), "--no-window", "--duration", "0.5", "--raw-out",
                "raw.mkv", "--report", "r.json"]);

        run.EndsWith(0);

        Assert.Equal(Enumerable.Range(0, 10).Select(i => i / 20.0), run.FrameTimes("raw.mkv"));
        Assert.InRange((double)JsonNode.Parse(File.ReadAllText(run.Folder["r.json"]))!["seconds"]!, 0.4, 60);
    }

    [Fact, UsesFfmpeg]
    public void A_lossy_raw_recording_gets_a_warning_and_keeps_the_rate_of_a_file_replayed_at_another()
    {
        using LiveRun run = new(
            [NoisyClip.Write(_folder["in.y4m"], rate: 90_000), "--no-window", "--fps", "50", "--raw-out", "raw.mp4"]);

        run.EndsWith(0);

        Assert.Contains("'raw.mp4' is a lossy format", run.Errors);
        Assert.Equal([0, 0.02, 0.04, 0.06, 0.08], run.FrameTimes("raw.mp4"));
        Assert.Contains("90000", Programs.Tool("info", run.Folder["raw.mp4"]).Output);
    }

    [Fact]
    public void A_filter_too_slow_drops_frames_but_neither_the_newest_nor_a_raw_one()
    {
        string input = NoisyClip.Write(_folder["in.y4m"], frames: 500, rate: 1_000_000);
        using LiveRun run = new(
            [input, "--no-window", "--filter", "rlsf,rlsf,rlsf,rlsf", "-o", "clean.y4m", "--raw-out", "raw.y4m",
                "--report", "r.json", "--timings", "t.csv"]);

        run.EndsWith(0);

        JsonNode report = JsonNode.Parse(File.ReadAllText(run.Folder["r.json"]))!;
        int filtered = NoisyClip.Read(run.Folder["clean.y4m"]).Length;
        Assert.InRange(filtered, 1, 499);
        Assert.Equal((filtered, 500 - filtered), ((int)report["frames"]!, (int)report["dropped"]!));
        Assert.StartsWith("499,", File.ReadAllLines(run.Folder["t.csv"])[^1]);
        Assert.Equal(NoisyClip.Read(input), NoisyClip.Read(run.Folder["raw.y4m"]));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(100, 3)]
    public void Standard_input_is_recorded_to_its_end(int missingBytes, int status)
    {
        using LiveRun run = new(["-", "--no-window", "--raw-out", "raw.y4m"]);

        run.Process.StandardInput.BaseStream.Write([.. NoisyClip.Header(), .. NoisyClip.Frames(8)[..^missingBytes]]);
        run.Process.StandardInput.Close();

        run.EndsWith(status);
        Assert.Equal(Enumerable.Range(0, missingBytes == 0 ? 8 : 7).Select(NoisyClip.Samples),
            NoisyClip.Read(run.Folder["raw.y4m"]));
    }

    [Fact]
    public void A_pipe_that_falls_silent_ends_the_run()
    {
        using LiveRun run = new(["-", "--no-window", "--raw-out", "raw.y4m"]);

        run.Process.StandardInput.BaseStream.Write([.. NoisyClip.Header(), .. NoisyClip.Frames(2)]);

        run.EndsWith(3);
        Assert.Equal(2, NoisyClip.Read(run.Folder["raw.y4m"]).Length);
    }

    [Fact]
    public void A_source_that_sends_no_frame_replaces_no_recording()
    {
        File.WriteAllText(_folder["old.y4m"], "precious");

        Outcome outcome = Programs.Run(
            new(Programs.ToolPath, ["live", "-", "--no-window", "-o", _folder["old.y4m"], "--overwrite"]),
            NoisyClip.Header());

        Assert.Equal((1, "precious"), (outcome.ExitCode, File.ReadAllText(_folder["old.y4m"])));
    }

    [Fact, UsesFfmpeg]
    public void A_full_disk_ends_the_run_and_leaves_the_other_recording_playable()
    {
        File.CreateSymbolicLink(_folder["full.y4m"], "/dev/full");
        using LiveRun run = new(
            [NoisyClip.Write(_folder["in.y4m"], frames: 500), "--no-window", "-o", _folder["full.y4m"], "--raw-out",
                "raw.mkv"]);

        run.EndsWith(1);

        Assert.Contains("the disk is full", run.Errors);
        Assert.InRange(run.FrameTimes("raw.mkv").Length, 1, 499);
    }
}
