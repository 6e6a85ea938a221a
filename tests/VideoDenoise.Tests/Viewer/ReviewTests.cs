using System.Text.Json.Nodes;
using VideoDenoise.Tests.Formats;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Viewer;

public sealed class ReviewTests : IDisposable
{
    private static readonly object Clip = new { name = "in.y4m" };

    private readonly Session _session = new();

    public ReviewTests() => NoisyClip.Write(_session["in.y4m"], frames: 260);

    public void Dispose() => _session.Dispose();

    [Theory]
    [InlineData("in.y4m")]
    [InlineData("in.tif")]
    [InlineData("in.mkv")]
    [UsesFfmpeg]
    public void Frames_come_in_any_order(string name)
    {
        if (name != "in.y4m")
        {
            Footage.Copy(new(_session["in.y4m"], _session[name]));
        }

        foreach (int frame in (int[])[0, 1, 259, 258, 40, 45, 200, 0])
        {
            (JsonNode about, byte[] samples) = _session.Frame(new { clip = new { name }, frame, raw = true });

            Assert.Equal(NoisyClip.Samples(frame), samples);
            Assert.Equal(frame / 25.0, (double)about["seconds"]!, 6);
        }
    }

    [Fact]
    public void Each_channel_and_slice_is_its_own_clip()
    {
        Footage stack = Footage.Noise(new(16, 8, Layout.Grey, 16), 18).InLayers(2, 3);
        stack.Write(_session["stack.tif"]);
        var clip = new { name = "stack.tif" };

        foreach ((int frame, int layer) in ((int, int)[])[(2, 5), (2, 0), (0, 3), (1, 3), (2, 4)])
        {
            (_, byte[] both) = _session.Frame(new { clip, frame, layer, raw = true, cleaning = new { filter = "none" } });

            Assert.Equal([.. stack.Layer(layer)[frame], .. stack.Layer(layer)[frame]], both);
        }
    }

    [Theory]
    [InlineData("fast")]
    [InlineData("best")]
    public void A_paused_frame_settles_on_what_the_command_writes(string preset)
    {
        Programs.Tool("denoise", _session["in.y4m"], "-o", _session["one.y4m"], "--start", "230", "--frames", "1",
            "--preset", preset, "--strength", "1.5").Succeeded();
        object Asking(bool settled, string strength = "1.5") => new { clip = Clip, frame = 230, settled, cleaning = new { preset, strength } };

        (_, byte[] weaker) = _session.Frame(Asking(settled: true, "0.2"));
        (JsonNode quick, _) = _session.Frame(Asking(settled: false));
        (JsonNode final, byte[] samples) = _session.Frame(Asking(settled: true));

        Assert.InRange((int)quick["past"]!, 1, 100);
        Assert.Null(final["past"]);
        Assert.Equal(NoisyClip.Read(_session["one.y4m"]).Single(), samples);
        Assert.NotEqual(weaker, samples);
    }

    [Fact]
    public void Playing_and_the_boxs_means_give_the_commands_samples()
    {
        Programs.Tool("denoise", _session["in.y4m"], "-o", _session["all.y4m"], "--frames", "20").Succeeded();
        byte[][] cleaned = NoisyClip.Read(_session["all.y4m"]);
        static double Mean(byte[] frame) => InBox(frame).Average(sample => sample);

        byte[][] played = [.. Enumerable.Range(0, 20).Select(frame => _session.Frame(new { clip = Clip, frame, cleaning = new { } }).Samples)];
        JsonNode means = _session.Await(_session.Ask("means",
            new { clip = Clip, cleaning = new { }, first = 4, last = 19, box = new { x = 5, y = 9, width = 7, height = 4 } }))["result"]!;

        Assert.Equal(cleaned, played);
        Assert.Equal(Enumerable.Range(4, 16).Select(NoisyClip.Samples).Select(Mean), means["raw"]!.AsArray().GetValues<double>());
        Assert.Equal(cleaned[4..].Select(Mean), means["cleaned"]!.AsArray().GetValues<double>());
    }

    [Fact]
    public void The_command_that_is_shown_writes_what_the_export_does_whatever_the_names()
    {
        const string Input = "-it's $(a) `b` <i>.y4m", Dark = "--dark; é.y4m", Output = "-o ut.tif";
        File.Move(_session["in.y4m"], _session[Input]);
        Programs.Tool("denoise", _session[Input], "-o", _session[Dark], "--frames", "8", "--filter", "median").Succeeded();
        var export = new
        {
            clip = new { name = Input },
            cleaning = new { preset = "fast", strength = "2", dark = Dark },
            first = 30,
            last = 39,
            box = new { x = 8, y = 4, width = 40, height = 32 },
            depth = "float",
            output = Output,
        };

        string command = (string)_session.Ask("command", export)["command"]!;
        Assert.Equal("done", (string?)_session.Await(_session.Ask("export", export))["state"]);
        File.Move(_session[Output], _session["exported.tif"]);
        Programs.Run(new("bash", ["-c", $"videodenoise() {{ \"$0\" \"$@\"; }}; {command}", Programs.ToolPath])
        {
            WorkingDirectory = _session.Folder,
        }).Succeeded();

        Assert.Equal(10, Footage.Read(_session[Output]).Frames.Count);
        Assert.Equal(File.ReadAllBytes(_session[Output]), File.ReadAllBytes(_session["exported.tif"]));
    }

    [Fact]
    public void An_export_replaces_a_file_only_when_told_to_and_never_its_input()
    {
        File.WriteAllText(_session["out.y4m"], "mine");
        object Asking(string output, bool overwrite) => new { clip = Clip, cleaning = new { filter = "none" }, last = 2, output, overwrite };
        string? StateOf(string output, bool overwrite) => (string?)_session.Await(_session.Ask("export", Asking(output, overwrite)))["state"];

        Assert.True((bool)_session.Ask("command", Asking("out.y4m", false))["exists"]!);
        Assert.Equal(("failed", "mine"), (StateOf("out.y4m", false), File.ReadAllText(_session["out.y4m"])));
        Assert.Equal(("done", 3), (StateOf("out.y4m", true), NoisyClip.Read(_session["out.y4m"]).Length));
        Assert.Equal(("failed", 260), (StateOf("in.y4m", true), NoisyClip.Read(_session["in.y4m"]).Length));
    }

    [Fact]
    public void A_cancelled_export_keeps_nothing()
    {
        NoisyClip.Write(_session["in.y4m"], frames: 10_000);
        var export = new { clip = Clip, cleaning = new { preset = "best" }, output = "out.y4m" };
        JsonNode started = _session.Ask("export", export);
        Waiting.Until(() => Directory.GetFiles(_session.Folder).Length > 1, "the output");

        Assert.Contains("An export is running", _session.Refusal("export", export));
        _session.Ask("cancel", new { id = (string?)started["id"] });

        Assert.Equal("cancelled", (string?)_session.Await(started)["state"]);
        Assert.Equal([_session["in.y4m"]], Directory.GetFiles(_session.Folder));
    }

    [Fact]
    public void A_region_has_its_own_samples()
    {
        byte[] samples = _session.Frame(
            new { clip = Clip, frame = 7, raw = true, regions = new { raw = new { x = 5, y = 9, width = 7, height = 4 } } }).Samples;

        Assert.Equal(InBox(NoisyClip.Samples(7)), samples);
    }

    [Fact]
    public void A_damaged_frame_is_an_error_and_its_neighbours_keep_their_numbers()
    {
        Footage stack = Footage.Noise(new(16, 8, Layout.Grey, 16), 4);
        Directory.CreateDirectory(_session["frames"]);
        stack.Write(_session["frames/%d.tif"]);
        File.WriteAllText(Directory.GetFiles(_session["frames"]).Order().ElementAt(2), "lost");
        var (clip, cleaning) = (new { name = "frames" }, new { filter = "none" });

        Assert.StartsWith("Frame 2 cannot be read.", _session.Refusal("frame", new { clip, frame = 2, raw = true }));
        Assert.StartsWith("Frame 2 cannot be read.", _session.Refusal("frame", new { clip, frame = 2, cleaning }));
        Assert.Equal([.. stack.Frames[3], .. stack.Frames[3]], _session.Frame(new { clip, frame = 3, raw = true, cleaning }).Samples);
    }

    [Theory]
    [InlineData("rotff", "Did you mean 'rotf'")]
    [InlineData("--overwrite", "--filter cannot be '--overwrite'")]
    public void A_wrong_chain_is_explained(string filter, string message) =>
        Assert.Contains(message, _session.Refusal("frame", new { clip = Clip, frame = 0, cleaning = new { filter } }));

    private static IEnumerable<byte> InBox(byte[] frame) =>
        frame.Where((_, i) => i % NoisyClip.Width is >= 5 and < 12 && i / NoisyClip.Width is >= 9 and < 13);
}
