using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Live;

[UsesFfmpeg]
public sealed class StreamTests
{
    // A frame of the server's noise takes about this much as FFV1.
    private const int FrameBytes = 15_000;

    [Theory, TakesLong]
    [InlineData(true, "sent no frame for 3 seconds")]
    [InlineData(false, "was disconnected")]
    public void A_stream_that_stalls_or_dies_ends_the_run_with_playable_recordings(bool stalls, string cause)
    {
        using MjpegServer camera = new();
        using LiveRun run =
            new([camera.Url, "--no-window", "-o", "clean.mp4", "--raw-out", "raw.mkv", "--timings", "t.csv"]);
        run.AwaitBytes("raw.mkv", 3 * FrameBytes);

        camera.Stalled = true;
        if (!stalls)
        {
            camera.Dispose();
        }

        run.EndsWith(3);
        Assert.Contains(cause, run.Errors);
        Assert.InRange(run.FrameTimes("raw.mkv").Length, camera.Sent - 2, camera.Sent);
        Assert.Equal(File.ReadAllLines(run.Folder["t.csv"]).Length - 1, run.FrameTimes("clean.mp4").Length);
        Assert.Empty(Processes.Mentioning(camera.Url));
    }

    [Fact]
    public void Reconnecting_goes_on_in_one_recording_that_shows_the_gap()
    {
        using MjpegServer camera = new();
        using LiveRun run = new([camera.Url, "--no-window", "--reconnect", "--raw-out", "raw.mkv"]);
        run.AwaitBytes("raw.mkv", FrameBytes);

        camera.HangUp();
        run.Await("Reconnected");
        int before = camera.Sent;
        run.AwaitBytes("raw.mkv", (before + 5) * FrameBytes);
        run.Await(() => camera.Sent > before + 20, "more frames");
        run.Process.Signal();

        run.EndsWith(130);
        double[] times = run.FrameTimes("raw.mkv"),
            steps = [.. times.Skip(1).Zip(times, (later, earlier) => later - earlier)];
        Assert.InRange(steps.Min(), 0, 0.1);
        Assert.InRange(steps.Max(), 1, 60);
    }

    [Fact]
    public void Recordings_outlast_a_kill()
    {
        using MjpegServer camera = new();
        using LiveRun run = new([camera.Url, "--no-window", "-o", "clean.mp4", "--raw-out", "raw.mkv"]);
        run.AwaitBytes("raw.mkv", 60 * FrameBytes);
        run.AwaitBytes("clean.mp4", 10_000);

        run.Process.Kill(entireProcessTree: true);

        run.EndsWith(137);
        Assert.InRange(run.FrameTimes("raw.mkv").Length, 30, camera.Sent);
        Assert.InRange(run.FrameTimes("clean.mp4").Length, 1, camera.Sent);
    }

    [Theory]
    [InlineData("hunter2", 0)]
    [InlineData("hunter3", 1)]
    public void A_password_is_used_and_never_shown(string password, int status)
    {
        using MjpegServer camera = new() { Login = "ann:hunter2" };
        using LiveRun run = new(
            [$"http://ann:{password}@{camera.Address}/video?token=hunter4", "--no-window", "--duration", "0.2", "-o",
                "clean.mkv", "--report", "r.json"]);

        run.EndsWith(status);

        string everything = run.Errors + string.Concat(Directory.GetFiles(run.Folder.Root).Select(File.ReadAllText));
        Assert.Contains($"ann:***@{camera.Address}", everything);
        Assert.DoesNotContain("hunter", everything);
    }
}
