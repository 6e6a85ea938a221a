using System.Text.Json.Nodes;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Live.Triggering;
using VideoDenoise.Tests.Formats;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Live.Triggering;

public sealed class RingTests : FolderTests
{
    [Fact]
    public void Each_change_gives_a_take_of_every_frame_though_the_filter_drops_most()
    {
        const string Slow = "rlsf,rlsf,rlsf,rlsf";
        byte[][] frames = WriteFlashes(rate: 50_000, count: 700, 200, 500);
        using LiveRun run = new([Folder["in.y4m"], "--no-window", "--filter", Slow, "--raw-out", "raw.tif", "-o", "clean.tif",
            "--pre-trigger", "0.001", "--post-trigger", "0.0004", "--trigger", "change", "--report", "r.json"]);

        run.EndsWith(0);

        Assert.InRange((int)JsonNode.Parse(File.ReadAllText(run.Folder["r.json"]))!["dropped"]!, 100, 699);
        Assert.Contains("The ring holds 51 frames at 50000 fps, in 0.24 MB of memory.", run.Errors);
        Assert.Equal(frames[150..221], Footage.Read(run.Folder["raw.tif"]).Frames);
        Assert.Equal(frames[450..521], Footage.Read(run.Folder["raw-2.tif"]).Frames);
        Assert.False(File.Exists(run.Folder["raw-3.tif"]));
        Programs.Tool("denoise", run.Folder["raw-2.tif"], "-o", Folder["again.tif"], "--filter", Slow).Succeeded();
        var cleaned = Footage.Read(run.Folder["clean-2.tif"]);
        Assert.Equal(Footage.Read(Folder["again.tif"]).Frames, cleaned.Frames);
        Assert.Equal((50, -0.001), (cleaned.Info.Details.Camera.TriggerFrame, cleaned.Info.Details.Camera.SecondsAfterTrigger));
    }

    [Theory, UsesFfmpeg]
    [InlineData("raw.mkv", 200), InlineData("raw.fits", 200), InlineData("raw.mkv", 50_000), InlineData("raw.tif", 200)]
    public void A_take_is_timed_from_its_trigger_in_true_seconds(string name, int recordedRate)
    {
        WriteFlashes(recordedRate, count: 70, 60);
        using LiveRun run = new([Folder["in.y4m"], "--no-window", "--fps", "200", "--filter", "none", "--raw-out", name,
            "--pre-trigger", "0.1", "--trigger", "change:8,8,32,32"]);

        run.EndsWith(0);

        var take = Footage.Read(run.Folder[name]);
        Assert.Equal((21, 20), (take.Frames.Count, take.Info.Details.Camera.TriggerFrame));
        Assert.Equal(-20.0 / recordedRate, take.Info.Details.Camera.SecondsAfterTrigger!.Value, 1e-9);
    }

    [Fact]
    public void The_samples_faint_front_fires_it_among_drifting_particles()
    {
        using LiveRun run = new([Path.Combine(Repository.Root, "media/shock.tif"), "--no-window", "--filter", "none",
            "--raw-out", "shot.tif", "--pre-trigger", "1", "--post-trigger", "1", "--trigger", "change"]);

        run.EndsWith(0);

        // It enters at frame 14, and is halfway across at 26.
        Assert.InRange(Footage.Read(run.Folder["shot.tif"]).Info.Details.Camera.TriggerFrame ?? 0, 14, 26);
    }

    [Fact]
    public void A_line_on_standard_input_fires_it_and_it_arms_again()
    {
        string input = NoisyClip.Write(Folder["in.y4m"], frames: 3000, rate: 50);
        using LiveRun run = new([input, "--no-window", "--filter", "none", "--raw-out", "raw.y4m", "--pre-trigger", "0.1",
            "--post-trigger", "0.2"]);
        void Fire()
        {
            run.Process.StandardInput.WriteLine();
            run.Process.StandardInput.Flush();
        }

        Fire();
        run.Await("to raw.y4m");
        Fire();
        run.Await("Recorded 16 frames to raw-2.y4m. The trigger is at frame 5.");
        run.Process.StandardInput.Close();
        run.Process.Signal();

        run.EndsWith(130);
        byte[][] all = NoisyClip.Read(input), take = NoisyClip.Read(run.Folder["raw-2.y4m"]);
        Assert.Equal(all.SkipWhile(frame => !frame.SequenceEqual(take[0])).Take(16), take);
        Assert.Contains("It has only 0 s before the trigger.", run.Errors);
        Assert.Contains("'raw.y4m' has no place for the trigger", run.Errors);
        Assert.Equal(2, Directory.GetFiles(run.Folder.Root).Length);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_name_that_is_taken_while_the_ring_waits_costs_neither_that_file_nor_the_take(bool overwrites)
    {
        string input = NoisyClip.Write(Folder["in.y4m"], frames: 3000, rate: 50);
        using LiveRun run = new([input, "--no-window", "--filter", "none", "--raw-out", "raw.tif", "--post-trigger", "0.04",
            .. overwrites ? ["--overwrite"] : Array.Empty<string>()]);
        run.Await("Armed for");

        File.WriteAllText(run.Folder["raw.tif"], "precious");
        run.Process.StandardInput.WriteLine();
        run.Process.StandardInput.Flush();

        run.Await("Recorded 3 frames to raw-2.tif.");
        Assert.Equal("precious", File.ReadAllText(run.Folder["raw.tif"]));
    }

    [Fact]
    public void Frames_on_standard_input_are_no_lines_and_a_take_that_is_cut_short_is_kept()
    {
        byte[][] frames = WriteFlashes(rate: 25, count: 60, 50);
        using LiveRun run = new(["-", "--no-window", "--pre-trigger", "1000", "--post-trigger", "100", "--trigger", "change"]);

        run.Process.StandardInput.BaseStream.Write(File.ReadAllBytes(Folder["in.y4m"]));
        run.Process.StandardInput.Close();

        run.EndsWith(0);
        var take = Footage.Read(Directory.GetFiles(run.Folder.Root, "live-*.tif").Single());
        Assert.Equal(frames, take.Frames);
        Assert.Equal(50, take.Info.Details.Camera.TriggerFrame);
        Assert.Contains("the last take is shorter", run.Errors);
    }

    [Fact]
    public void Without_a_trigger_no_file_is_made_or_replaced()
    {
        File.WriteAllText(Folder["old.tif"], "precious");

        Outcome run = Programs.Tool("live", NoisyClip.Write(Folder["in.y4m"], rate: 500), "--no-window", "--pre-trigger", "1",
            "--raw-out", Folder["old.tif"], "-o", Folder["new.tif"], "--overwrite").Succeeded();

        Assert.Contains("No trigger came", run.Errors);
        Assert.Equal(("precious", 2), (File.ReadAllText(Folder["old.tif"]), Directory.GetFiles(Folder.Root).Length));
    }

    [Theory]
    [InlineData("--trigger change", "Add --pre-trigger")]
    [InlineData("--pre-trigger -1", "Give a number from 0")]
    [InlineData("--pre-trigger 1 --trigger motion", "Give change, or")]
    [InlineData("--pre-trigger 1 --trigger change:1,2", "such as change:200,100,64,64")]
    [InlineData("--pre-trigger 1 --trigger change:60,0,8,8", "does not lie within the frame")]
    [InlineData("--pre-trigger 1 --trigger change:0,0,4,40", "at least 8x8")]
    [InlineData("--pre-trigger 1 --raw-out -", "needs a file of its own")]
    [InlineData("--pre-trigger 1 --raw-out take.doc", "which format")]
    [InlineData("--pre-trigger 86400", "GB of memory")]
    public void A_wrong_ring_is_refused_before_the_run(string options, string words)
    {
        Outcome run = Programs.Run(new(Programs.ToolPath, ["live", "-", "--no-window", .. options.Split(' ')]),
            NoisyClip.Header(rate: 1_000_000));

        Assert.Contains(words, run.Errors);
        Assert.Equal(2, run.ExitCode);
    }

    [Fact]
    public void The_memory_is_that_of_the_frames()
    {
        ClipInfo clip = new(new(1024, 1024, Layout.Grey, 12), new(1000));
        List<string> warnings = [];
        RingMemory memory = new(new(1, 3), clip, freeBytes: 5_000_000_000);

        memory.Check(warnings.Add);

        Assert.Contains("1001 frames at 1000 fps, in 2.1 GB", memory.ToString());
        Assert.Contains("needs 8.4 GB of memory, and 4 GB can be used", Assert.Single(warnings));
        Assert.Contains("enough for about 1.8 s",
            Assert.Throws<UsageException>(() => new RingMemory(new(2, 0), clip, 5_000_000_000).Check(warnings.Add)).Message);
    }

    private byte[][] WriteFlashes(int rate, int count, params int[] flashes)
    {
        byte[][] frames = [.. Enumerable.Range(0, count).Select(index =>
            Array.ConvertAll(NoisyClip.Samples(index), sample => (byte)Math.Min(sample + (flashes.Contains(index) ? 30 : 0), 255)))];
        File.WriteAllBytes(Folder["in.y4m"],
            [.. NoisyClip.Header(rate), .. frames.SelectMany(frame => (byte[])[.. "FRAME\n"u8, .. frame])]);
        return frames;
    }
}
