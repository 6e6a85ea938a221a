using System.Text.Json;
using System.Text.RegularExpressions;
using VideoDenoise.Tests.Planning;

namespace VideoDenoise.Tests.Auditing;

public sealed partial class AuditTests : IDisposable
{
    private const double Sigma = 12;

    private static readonly FrameFormat Grey = new(48, 48, Layout.Grey, 12);

    private readonly TempFolder _folder = new();
    private readonly Chance _chance = new(3);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_chain_that_leaves_a_known_share_of_what_it_removes_is_found_to()
    {
        // A strength of a half keeps a quarter of the difference that auto makes.
        JsonElement[] probes = Probes(Shoot("in.tif", Grey), "--filter", "none", "--filter", "auto", "--filter", "auto:strength=0.5");

        Assert.Equal(3 * 9 * 4, probes.Length);
        Assert.All(probes.Where(probe => Text(probe, "filter") == "none"), probe => Assert.Equal((1, 0, 0), (Of(probe, "kept"), Of(probe, "early"), Of(probe, "late"))));
        Assert.All(["spot", "line", "front"], kind =>
        {
            Assert.InRange(Kept(probes, "auto", kind, 2), 0, 0.5);
            Assert.InRange(Kept(probes, "auto", kind, 16), 0.9, 1.1);
            Assert.Equal(0.75 + 0.25 * Kept(probes, "auto", kind, 2), Kept(probes, "auto:strength=0.5", kind, 2), tolerance: 0.03);
        });
        JsonElement pulse = probes.First(probe => Text(probe, "filter") == "auto" && Text(probe, "kind") == "pulse");
        Assert.InRange(Of(pulse, "lag"), 2, 45);
    }

    [Theory, TakesLong]
    [InlineData("in.y4m", "Yuv", "Unsigned", 10)]
    [InlineData("in.tif", "Rgb", "Unsigned", 16)]
    [InlineData("in.npy", "Grey", "Float", 32)]
    public void Visibility_is_given_in_the_clips_own_counts(string name, string layout, string samples, int depth)
    {
        FrameFormat format = Grey with { Layout = Enum.Parse<Layout>(layout), SampleType = Enum.Parse<SampleType>(samples), BitDepth = depth };

        JsonElement[] probes = Probes(Shoot(name, format));

        // A disc of radius 12 has about 410 pixels' worth, in each of the planes that make up the brightness.
        JsonElement pulse = probes.First(probe => Text(probe, "kind") == "pulse" && Of(probe, "visibility") == 16);
        Assert.InRange(Of(pulse, "height") / (16 * Sigma / Math.Sqrt(layout == "Rgb" ? 3 * 410 : 410)), 0.85, 1.15);
        Assert.InRange(Kept(probes, "auto:preset=fast", "spot", 16), 0.9, 1.1);

        JsonElement[] Probes(string input) => AuditTests.Probes(input, "--preset", "fast");
    }

    [Fact, TakesLong]
    public void The_figures_are_the_same_on_any_number_of_threads_and_for_the_same_place_in_a_larger_clip()
    {
        string small = Shoot("small.tif", Grey);
        var film = Film.Read(small);
        string large = Film.Write(_folder["large.tif"], Grey with { Width = 80, Height = 60 }, 4 + film.Count, (t, _, x, y) =>
            t >= 4 && x >= 32 && y is >= 8 and < 56 ? film[t - 4, 0, x - 32, y - 8] : 9);

        JsonElement[] own = Probes(small, "--filter", "median", "--threads", "1");
        JsonElement[] within = Probes(large, "--filter", "median", "--threads", "3", "--crop", "32,8,48,48", "--start", "4");

        Assert.All(own.Zip(within), pair => Assert.Equal(Of(pair.First, "kept"), Of(pair.Second, "kept"), tolerance: 0.02));
        Assert.Equal(own.Select(probe => probe.GetRawText()), Probes(small, "--filter", "median", "--threads", "3").Select(probe => probe.GetRawText()));
    }

    [Fact]
    public void The_page_stands_alone_keeps_names_as_text_and_replaces_nothing()
    {
        string[] line = ["audit", Shoot("<img src=x onerror=a()>&.tif", Grey), "--filter", "rotf", "-o", _folder["a.html"]];

        Programs.Tool(line).Succeeded();

        string page = File.ReadAllText(_folder["a.html"]);
        Assert.Contains("&lt;img src=x onerror=a()&gt;&amp;.tif", page);
        Assert.DoesNotContain(_folder.Root, page);
        Assert.Equal(5 * 3, Regex.Count(page, "<img "));
        Assert.Equal(5 * 3, Regex.Count(page, "src=\"data:image/png"));
        Assert.Equal(9, Regex.Count(page, "<polyline"));
        Assert.Contains("--overwrite", Programs.Tool(line).Errors);
    }

    [Theory]
    [InlineData(48, 23, Sigma, "24 frames or more")]
    [InlineData(15, 24, Sigma, "16x16 pixels or more")]
    [InlineData(48, 24, 0, "is blank")]
    public void Footage_that_cannot_carry_probes_is_refused(int width, int frames, double sigma, string why)
    {
        string input = Film.Write(_folder["in.tif"], Grey with { Width = width }, frames, (_, _, _, _) => 100 + sigma * _chance.Normal());

        Assert.Contains(why, Programs.Tool("audit", input, "-o", _folder["a.html"]).Errors);
        Assert.Equal([input], Directory.GetFiles(_folder.Root));
    }

    [Fact, TakesLong]
    public void The_manuals_table_is_what_the_sample_gives()
    {
        static int[] Figures(string text) =>
            [.. Row().Matches(text).SelectMany(row => row.Value.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse))];

        int[] measured = Figures(Programs.Tool("audit", Path.Combine(Repository.Root, "media", "shock.tif")).Succeeded().Output);

        // Processors round differently, and that can tip a faint probe.
        int[] written = Figures(File.ReadAllText(Path.Combine(Repository.Root, "docs", "measuring.md")));
        Assert.Equal((10 * 16, 10 * 16), (measured.Length, written.Length));
        Assert.All(measured.Zip(written), pair => Assert.InRange(pair.First - pair.Second, -3, 3));
    }

    [GeneratedRegex(@"( +-?\d+){16}$", RegexOptions.Multiline)]
    private static partial Regex Row();

    private static JsonElement[] Probes(string input, params string[] options) =>
        [.. JsonElement.Parse(Programs.Tool(["audit", input, "--json", .. options]).Succeeded().Output).GetProperty("probes").EnumerateArray()];

    private static double Of(JsonElement probe, string name) => probe.GetProperty(name).GetDouble();

    private static string? Text(JsonElement probe, string name) => probe.GetProperty(name).GetString();

    private static double Kept(JsonElement[] probes, string filter, string kind, int visibility) => Of(
        probes.Single(probe => (Text(probe, "filter"), Text(probe, "kind"), Of(probe, "visibility")) == (filter, kind, visibility)), "kept");

    private string Shoot(string name, FrameFormat format) =>
        Film.Write(_folder[name], format, 40, (_, _, x, y) => 500 + 60 * Math.Sin(x / 5.0) * Math.Cos(y / 3.0) + Sigma * _chance.Normal());
}
