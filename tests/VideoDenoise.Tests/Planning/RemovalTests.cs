using System.Text.Json;

namespace VideoDenoise.Tests.Planning;

public sealed class RemovalTests : IDisposable
{
    private const int Side = 128, Frames = 8;
    private static readonly FrameFormat Format = new(Side, Side, Layout.Grey, 12);

    private readonly TempFolder _folder = new();
    private readonly Chance _chance = new(5);
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("grain", "auto")]
    [InlineData("grain", "median")]
    [InlineData("photons", "auto")]
    [InlineData("salt", "auto")]
    [InlineData("salt", "median")]
    [InlineData("stripes", "auto")]
    [InlineData("clipped", "auto")]
    [InlineData("saturated", "auto")]
    [InlineData("particles", "auto")]
    public void Removing_noise_gets_no_warning(string kind, string filter)
    {
        Film.Of(Job(Shoot(kind)) with { Filter = filter });

        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("particles", "median", "one-sided", "Try --filter auto,")]
    [InlineData("dark particles", "median", "one-sided", "Try --filter auto,")]
    [InlineData("lines", "median", "one-sided", "Try --filter auto,")]
    [InlineData("texture", "median", "structure", "Try --filter auto,")]
    [InlineData("faint", "auto", "rounded", "Try --depth float,")]
    public void Removing_the_subject_gets_a_warning_with_a_setting(string kind, string filter, string why, string advice)
    {
        Film.Of(Job(Shoot(kind)) with { Filter = filter });

        Assert.Contains(why, Assert.Single(_warnings));
        Assert.Contains(advice, _warnings[0]);
    }

    [Theory]
    [InlineData("auto:strength=3")]
    [InlineData("auto:strength=3,auto:preset=best:strength=0")]
    public void A_removed_front_is_named_by_the_sources_frame_and_place(string filter)
    {
        string input = Film.Write(_folder["in.tif"], Format, 30, (t, _, x, y) =>
            400 + 10 * _chance.Normal() - (t is 3 or 21 ? 16 * Math.Exp(-Math.Pow(y - 80, 2) / 3) : 0));

        Outcome outcome = Programs.Tool(
            "denoise", input, "--discard", "--filter", filter, "--start", "10", "--crop", "8,40,120,88", "--report", _folder["r.json"]);

        JsonElement removed = JsonElement.Parse(File.ReadAllText(_folder["r.json"])).GetProperty("removed");
        JsonElement place = Assert.Single(removed.GetProperty("worst_places").EnumerateArray());
        Assert.Equal(21, place.GetProperty("frame").GetInt32());
        Assert.InRange(place.GetProperty("y").GetInt32(), 75, 85);
        Assert.Matches(@"subject's shape, in frame 21 at \d+,\d+ .* Try --strength 1", outcome.Errors);
    }

    [Fact]
    public void A_median_on_real_particles_gets_a_warning()
    {
        Film.Of(Job(Repository.Data("lab/piv1")) with { Filter = "median" });

        Assert.Contains("one-sided", Assert.Single(_warnings));
    }

    [Fact]
    public void The_summary_and_the_report_say_what_was_found_removed_and_replaced()
    {
        string input = Shoot("salt");

        Outcome outcome = Programs.Tool("denoise", input, "-o", _folder["out.tif"], "--report", _folder["r.json"]);

        JsonElement removed = JsonElement.Parse(File.ReadAllText(_folder["r.json"])).GetProperty("removed");
        Film before = Film.Read(input), after = Film.Read(_folder["out.tif"]);
        double rms = after.RmsError((t, plane, x, y) => before[t, plane, x, y]);
        Assert.InRange(removed.GetProperty("rms").GetDouble() / rms, 0.9, 1.1);
        Assert.InRange(removed.GetProperty("noise_sigma").GetDouble(), 8, 12);
        Assert.InRange(removed.GetProperty("replaced_share").GetDouble(), 0.015, 0.03);
        Assert.Matches(
            @"Found noise of sigma [\d.]+ counts, removed \d+ counts .* replaced [\d.]+% of the pixels", outcome.Errors);
    }

    [Theory]
    [InlineData("rest.tif", "auto", null, 0)]
    [InlineData("rest.npy", "auto", "float", 0)]
    [InlineData("rest.y4m", "median", null, 2048)]
    [InlineData("rest.tif", "none", null, 0)]
    public void The_residual_is_the_input_less_the_output(string name, string filter, string? depth, int zero)
    {
        string input = Shoot("grain");
        DenoiseJob job = Job(input) with { Filter = filter, Depth = depth, Keep = [new(3, 4, 20, 9)] };

        Film before = Film.Read(input), after = Film.Of(job with { ResidualPath = _folder[name] });

        var residual = Film.Read(_folder[name]);
        Assert.Equal(Frames, residual.Count);
        Assert.Equal(0, residual.WorstError((t, plane, x, y) => zero + (before[t, plane, x, y] - after[t, plane, x, y])));
    }

    [Fact]
    public void A_residual_replaces_neither_the_output_nor_the_input()
    {
        DenoiseJob job = Job(Film.Write(_folder["in.tif"], Format, 1, (_, _, _, _) => 9));

        Assert.Throws<UsageException>(() => Film.Of(job with { ResidualPath = job.Output }));
        Assert.Throws<DenoiseException>(() => Film.Of(job with { ResidualPath = job.Input }));
        Assert.Equal([job.Input], Directory.GetFiles(_folder.Root));
    }

    private static double Scene(int t, int x, int y) => 400 + 150 * Math.Sin((x + t) / 9.0) * Math.Cos(y / 7.0);

    // One in each square of eight, somewhere else in every frame.
    private static double Particle(int t, int x, int y)
    {
        double across = x % 8 - 3.5 - 2 * Chance.Fixed(x / 8, y / 8, t);
        double down = y % 8 - 3.5 - 2 * Chance.Fixed(x / 8, y / 8, t + 100);
        return 300 * Math.Exp(-(across * across + down * down));
    }

    private DenoiseJob Job(string input) => new(input, _folder["out.tif"]) { OnWarning = _warnings.Add };

    private string Shoot(string kind) => Film.Write(_folder["in.tif"], Format, Frames, (t, _, x, y) => kind switch
    {
        "photons" => 100 + 20 * _chance.Poisson(Scene(t, x, y) / 200),
        "faint" => _chance.Poisson(0.25),
        "salt" when _chance.Even() < 0.02 => Format.MaxValue,
        _ => 10 * _chance.Normal() + kind switch
        {
            "stripes" => Scene(t, x, y) + 20 * Chance.Fixed(x, 0) + 8 * Chance.Fixed(x, y),
            "clipped" => 0,
            "saturated" => Format.MaxValue,
            "particles" => 100 + Particle(t, x, y),
            "dark particles" => 500 - Particle(t, x, y),
            "lines" => y % 13 == 0 ? 300 : 100,
            "texture" => 400 + (x < Side / 2 ? 0 : 80 * Math.Sin(2.1 * x + 1.3 * y + t)),
            _ => Scene(t, x, y),
        },
    });
}
