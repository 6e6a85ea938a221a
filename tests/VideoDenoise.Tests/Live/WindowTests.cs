using OpenCvSharp;
using VideoDenoise.Cli.Window;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Tests.Formats;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Live;

public sealed class WindowTests : IDisposable
{
    // The window shows the clip 15 times enlarged, at the screen's top left. These parts are clear of the overlay.
    private static readonly Rect Left = new(60, 150, 300, 450), Right = new(600, 150, 300, 450);

    private readonly TempFolder _folder = new();
    private readonly Desktop _desktop = new();

    public void Dispose()
    {
        _desktop.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void The_keys_and_the_mouse_do_what_the_help_says()
    {
        using LiveRun run = Start();
        void Do(string input, Func<bool> outcome)
        {
            _desktop.Xdotool(input);
            run.Await(outcome, input);
        }

        Do("key 2", () => IsNoisy(Left) && IsNoisy(Right));
        Do("key 3", () => IsNoisy(Left) && IsClean(Right));
        Do("mousemove 480 400 mousedown 1 mousemove 20 400 mouseup 1", () => IsClean(Left) && IsClean(Right));
        Do("key 4", () => IsNoisy(Left) && Look(Left).Mean is > 120 and < 140);
        Do("key 1 b", () => IsClean(Left) && Look(Right).Mean > 180);
        Do("key b h", () => Look(new(300, 250, 150, 200)).Deviation > 20);
        Do("key h z", () => Look(Left).Mean == 0);
        Do("key z s", () => run.Errors.Contains("Saved snapshot-", StringComparison.Ordinal));
        Do("key plus", () => run.Errors.Contains("Filter: median,rlsf:sigma=", StringComparison.Ordinal));
        Do("key d", () => run.Errors.Contains("Filter: none", StringComparison.Ordinal) && IsNoisy(Left));
        Do("key space", () => !Moves());
        Do("key space", Moves);
        _desktop.Xdotool("key q");

        run.EndsWith(0);
        using Mat raw =
            Cv2.ImRead(Directory.GetFiles(run.Folder.Root, "snapshot-*-raw.png").Single(), ImreadModes.Unchanged);
        raw.GetArray(out byte[] samples);
        Assert.Contains(samples, NoisyClip.Read(_folder["in.y4m"]));
    }

    [Fact]
    public void A_key_takes_dark_frames_subtracts_them_and_saves_them_for_later()
    {
        // Nothing but a fixed pattern.
        var pattern = Footage.Noise(new(64, 48, Layout.Grey, 12), 1, new(200));
        Footage clip = pattern with
        {
            Frames = [.. Enumerable.Repeat(pattern.Frames[0], 6000)],
            Timestamps = [.. Enumerable.Range(0, 6000).Select(index => (long)index)],
        };
        clip.Write(_folder["in.y4m"]);
        using LiveRun run = new([_folder["in.y4m"], "--filter", "none"], _desktop.Display);
        _desktop.Xdotool("mousemove 480 400");
        run.Await(() => Look(Left).Deviation > 50, "the pattern");

        _desktop.Xdotool("key k");
        run.Await("Next time: --dark dark-");
        run.Await(() => Look(Left).Deviation == 0, "an even picture");
        _desktop.Xdotool("key u");
        run.Await(() => Look(Left).Deviation > 50, "the pattern again");

        var saved = Footage.Read(Directory.GetFiles(run.Folder.Root, "dark-*.tif").Single());
        Assert.Equal(clip.Format, saved.Format);
        Assert.Equal(clip.Frames[..200], saved.Frames);
    }

    [Theory, InlineData(8, 255, 0), InlineData(12, 4095, 0), InlineData(16, 65_535, 0), InlineData(16, 4095, 4)]
    public void The_histogram_counts_every_sample_and_those_at_each_end(int depth, int white, int shift)
    {
        using Frame frame = new(new(8, 1, Layout.Grey, depth));
        int[] samples = [0, 1, white / 2 + 1, white / 2 + 1, white / 2 + 1, white - 1, white, white];
        SampleRows.Write([.. samples.Select(sample => (float)(sample << shift))], frame.Picture, 0, 0);
        LevelCounts levels = new();

        levels.Count(frame.Picture);

        Assert.Equal((1 / 8.0, 2 / 8.0), (levels.BlackShare, levels.ClippedShare));
        Assert.Equal((8, 3), (levels.Counts.Sum(), levels.Counts[LevelCounts.Bins / 2]));
    }

    [Fact]
    public void Each_take_gets_its_own_files_and_closing_the_window_ends_the_run()
    {
        using LiveRun run = Start("-o", "clean.y4m", "--raw-out", "raw.y4m");

        _desktop.Xdotool("key r");
        run.Await("to raw.y4m");
        _desktop.Xdotool("key r");
        run.AwaitBytes("clean-2.y4m", 10_000);
        _desktop.Close("in.y4m");

        run.EndsWith(0);
        Assert.Equal(["clean-2.y4m", "clean.y4m", "raw-2.y4m", "raw.y4m"],
            Directory.GetFiles(run.Folder.Root).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.Equal(NoisyClip.Samples(0), NoisyClip.Read(run.Folder["raw.y4m"])[0]);
        Assert.Contains($"Recorded {NoisyClip.Read(run.Folder["clean-2.y4m"]).Length} frames to clean-2.y4m.",
            run.Errors);
    }

    [Fact, TakesLong]
    public void A_file_pauses_is_filtered_again_and_stays_at_its_end()
    {
        using LiveRun run = new([NoisyClip.Write(_folder["in.y4m"], frames: 100), "--filter", "median,rlsf", "--raw-out", "raw.y4m"],
            _desktop.Display);
        _desktop.Xdotool("mousemove 480 400");
        run.Await(() => IsClean(Left), "the first picture");

        _desktop.Xdotool("key space");
        run.Await(() => !Moves(), "the pause");
        int read = NoisyClip.Read(run.Folder["raw.y4m"]).Length;
        _desktop.Xdotool("key d");
        run.Await(() => IsNoisy(Left), "the paused frame, unfiltered");
        Assert.Equal(read, NoisyClip.Read(run.Folder["raw.y4m"]).Length);

        _desktop.Xdotool("key space");
        run.Await("Recorded 100 frames");
        _desktop.Xdotool("key f");
        run.Await(() => IsClean(Left), "the last frame, filtered");
        _desktop.Xdotool("key q");
        run.EndsWith(0);
        Assert.InRange(read, 1, 99);
    }

    [Fact]
    public void A_key_fires_the_trigger()
    {
        using LiveRun run = Start("--raw-out", "shot.tif", "--pre-trigger", "0", "--post-trigger", "0.2");

        _desktop.Xdotool("key t");
        run.Await("Recorded 6 frames to shot.tif.");
        _desktop.Xdotool("key Return");
        run.Await("Recorded 6 frames to shot-2.tif.");
    }

    [Fact]
    public void A_window_destroyed_from_outside_ends_the_run_too()
    {
        using LiveRun run = Start("-o", "clean.y4m");

        _desktop.Destroy("in.y4m");

        run.EndsWith(0);
        Assert.Contains($"Recorded {NoisyClip.Read(run.Folder["clean.y4m"]).Length} frames", run.Errors);
        Assert.DoesNotContain("CRITICAL", run.Errors);
    }

    [Theory]
    [InlineData(255, 200, false)]
    [InlineData(255, 40, true)]
    [InlineData(4095, 300, true)]
    public void Dark_and_deep_footage_is_stretched_to_the_screens_range(int maxValue, int brightest, bool stretched)
    {
        using Mat image = new(100, 100, maxValue > 255 ? MatType.CV_16UC1 : MatType.CV_8UC1);
        Cv2.Randu(image, Scalar.All(0), Scalar.All(brightest));
        Stretch stretch = new(maxValue);
        using PictureBuffer picture = new(Mats.FormatOf(image) with { BitDepth = int.Log2(maxValue + 1) });
        Mats.Split(image, picture.Picture);

        stretch.Follow(picture.Picture);

        Assert.Equal(stretched ? 255 : brightest, (brightest - stretch.Black) * stretch.Gain, tolerance: 15);
    }

    private LiveRun Start(params string[] arguments)
    {
        LiveRun run = new([NoisyClip.Write(_folder["in.y4m"], frames: 3000), "--filter", "median,rlsf", .. arguments],
            _desktop.Display);
        _desktop.Xdotool("mousemove 480 400");
        run.Await(() => IsClean(Left), "the first picture");
        return run;
    }

    private bool IsNoisy(Rect part) => Look(part).Brightest == 255;

    private bool IsClean(Rect part) => Look(part) is { Mean: > 10, Brightest: < 240 };

    private bool Moves()
    {
        double before = Look(Left).Mean;
        Thread.Sleep(200);
        return Look(Left).Mean != before;
    }

    private (double Mean, double Deviation, double Brightest) Look(Rect part)
    {
        using Mat screen = _desktop.Screenshot(), pixels = new(screen, part);
        Cv2.MeanStdDev(pixels, out Scalar mean, out Scalar deviation);
        return (mean.Val0, deviation.Val0, Cv2.Norm(pixels, NormTypes.INF));
    }
}
