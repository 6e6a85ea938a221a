using System.Diagnostics;
using VideoDenoise.Cli.Output;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Commands;

public sealed class DenoiseTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact, UsesFfmpeg]
    public void The_sample_comes_out_nearer_its_clean_twin()
    {
        string noisy = Path.Combine(Repository.Root, "media/noisy.mp4"),
            clean = Path.Combine(Repository.Root, "media/clean.mp4");

        Outcome outcome = Programs.Tool("denoise", noisy, "-o", _folder["out.y4m"]).Succeeded();

        Assert.Matches(
            @"36 frames in [0-9.]+ s, [0-9.]+ fps, to .*out.y4m\. The bottleneck was (capture|filter|encode) ",
            outcome.Errors);
        Assert.DoesNotContain('\r', outcome.Errors);
        Assert.InRange(Psnr(_folder["out.y4m"]) - Psnr(noisy), 3, 30);
        Assert.InRange(new FileInfo(noisy).Length + new FileInfo(clean).Length, 1, 3_000_000);

        double Psnr(string path) =>
            (double)System.Text.Json.Nodes.JsonNode.Parse(
                Programs.Tool("compare", clean, path, "--json").Succeeded().Output)!["psnr"]!;
    }

    [Fact]
    public void The_output_is_the_same_for_any_thread_count_and_quiet_says_nothing()
    {
        string input = NoisyClip.Write(_folder["in.y4m"]);
        Outcome Run(string threads) =>
            Programs.Tool("denoise", input, "-o", "-", "--filter", "rotf,rlsf:sigma=50", "--threads", threads,
                "--quiet").Succeeded();

        (Outcome one, Outcome five) = (Run("1"), Run("5"));

        Assert.Equal(one.Bytes, five.Bytes);
        Assert.NotEqual(NoisyClip.Samples(4), one.Bytes[^(NoisyClip.Width * NoisyClip.Height)..]);
        Assert.Empty(one.Errors);
    }

    [Fact]
    public void A_truncated_input_gives_its_whole_frames_and_status_3()
    {
        File.WriteAllBytes(_folder["in.y4m"], [.. NoisyClip.Header(), .. NoisyClip.Frames(4)[..^100]]);

        Outcome outcome = Programs.Tool("denoise", _folder["in.y4m"], "-o", _folder["out.y4m"], "--quiet");

        Assert.Equal(3, outcome.ExitCode);
        Assert.Matches("^warning: .* 3 frames could be read.\n$", outcome.Errors);
        Assert.Equal(3, NoisyClip.Read(_folder["out.y4m"]).Length);
    }

    [Theory, UsesFfmpeg]
    [InlineData("INT", "out.mp4")]
    [InlineData("TERM", "out.mkv")]
    [InlineData("HUP", "out.y4m")]
    public void An_interruption_leaves_a_playable_file_of_what_was_done(string signal, string name)
    {
        using Process job = Programs.Start(Processes.Job("denoise", "-", "-o", _folder[name], "--filter", "none"));

        // More than the queues and a pipe hold, so that some frames are written by the time it is all taken.
        job.StandardInput.BaseStream.Write([.. NoisyClip.Header(), .. NoisyClip.Frames(1000)]);
        job.Signal(signal);
        Outcome outcome = job.Ended();

        Assert.True(outcome.ExitCode == 130, outcome.Errors);
        int frames = Programs.Ffmpeg("-i", _folder[name], "-f", "rawvideo", "-pix_fmt", "gray", "-").Bytes.Length
            / (NoisyClip.Width * NoisyClip.Height);
        Assert.Contains($"Interrupted after {frames} frames", outcome.Errors);
        Assert.Equal([_folder[name]], Directory.GetFiles(_folder.Root));
        Assert.Empty(Processes.Mentioning(_folder.Root));
    }

    [Theory, UsesFfmpeg, TakesLong]
    [InlineData("out.fits"), InlineData("out.tif"), InlineData("out.y4m"), InlineData("out.ser"), InlineData("out.mkv")]
    public void A_limit_on_file_sizes_is_named_and_leaves_nothing(string name)
    {
        Formats.Footage.Noise(new(1024, 1024, Layout.Grey), 36).Write(_folder["in.npy"]);

        Outcome outcome = Programs.Run(new("prlimit",
        [
            "--fsize=30000000", "--core=0", Programs.ToolPath, "denoise", _folder["in.npy"], "-o", _folder[name],
            "--filter", "none",
        ]));

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("ulimit -f", outcome.Errors);
        Assert.Equal([_folder["in.npy"]], Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void A_second_interruption_ends_a_run_whose_output_is_blocked()
    {
        using Process job = Programs.Start(
            Processes.Job("denoise", NoisyClip.Write(_folder["in.y4m"], frames: 1000), "-o", "-", "--filter", "none",
                "--timings", _folder["t.csv"]));
        job.StandardOutput.BaseStream.ReadExactly(new byte[1]);
        Thread.Sleep(300);

        job.Signal();
        if (!job.WaitForExit(500))
        {
            job.Signal();
        }

        Assert.Equal(130, job.Ended().ExitCode);
        Assert.Empty(Directory.GetFiles(_folder.Root, "*.part"));
    }

    [Fact]
    public void Help_names_every_command_filter_and_parameter()
    {
        string help = Programs.Tool("--help").Succeeded().Output, filters = Programs.Tool("filters").Succeeded().Output;

        Assert.All(["denoise", "live", "info", "try", "compare", "noise", "filters"],
            command => Assert.Matches($@"\n  {command} .*\w", help));
        Assert.All(Catalogue.Filters, filter => Assert.Contains($"\n{filter.Name} ", filters));
        Assert.All(Catalogue.Filters.SelectMany(filter => filter.Parameters),
            parameter => Assert.Contains($"  {parameter.Name}={parameter.DefaultText}", filters));
    }

    [Theory]
    [InlineData(200L, true, "[######------------------] 25%, 50/200 frames, 2.0 fps, 1:15 left")]
    [InlineData(10_000L, false, "0%, 50/10000 frames, 2.0 fps, 1:22:55 left")]
    [InlineData(null, true, "50 frames, 2.0 fps")]
    public void Progress_gives_the_rate_and_the_time_left(long? total, bool onTerminal, string line)
    {
        System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;

        Assert.Equal(line, ProgressLine.Of(new(50, total, TimeSpan.FromSeconds(25)), onTerminal));
    }
}
