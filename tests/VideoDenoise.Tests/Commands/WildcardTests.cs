using System.CommandLine;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Commands;

public sealed class WildcardTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("*.cine", "a.cine a[1].cine b.cine снимок.cine")]
    [InlineData("?.cine a.*", "a.cine b.cine a.cine a.cinema")]
    [InlineData("*[1].cine", "a[1].cine")]
    [InlineData(".*.cine", "._a.cine")]
    [InlineData("day*/*.cine", "day1/c.cine day2/d.cine")]
    [InlineData("day?/d.cine", "day2/d.cine")]
    [InlineData("day*/", "day1 day2")]
    [InlineData("*.mp4 gone/*.cine a.cine/*", "*.mp4 gone/*.cine a.cine/*")]
    public void Inputs_are_expanded_as_a_shell_would(string given, string expected)
    {
        Create("b.cine a.cine a[1].cine a.cinema ._a.cine снимок.cine day2/d.cine day1/c.cine days.txt");

        Assert.Equal(InFolder(expected), Parse(InFolder(given)).Inputs);
    }

    [Fact]
    public void A_file_that_really_has_the_name_wins()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "No file has such a name there.");
        Create("why?.cine whys.cine");

        Assert.Equal(InFolder("why?.cine"), Parse(InFolder("why?.cine")).Inputs);
    }

    [Fact]
    public void Urls_and_the_values_of_options_stay()
    {
        const string Url = "http://localhost/video?channel=*";
        Create("a.cine b.cine");

        (string[] inputs, string? output) = Parse([$"--output={_folder["*.cine"]}", _folder["*.cine"], Url]);

        Assert.Equal([.. InFolder("a.cine b.cine"), Url], inputs);
        Assert.Equal(_folder["*.cine"], output);
    }

    [Fact]
    public void Matches_make_a_batch_and_none_is_taken_for_an_option()
    {
        NoisyClip.Write(_folder["a.y4m"]);
        NoisyClip.Write(_folder["--output=b.y4m"]);

        Programs.Run(new(Programs.ToolPath, "denoise * -o out --filter none") { WorkingDirectory = _folder.Root })
            .Succeeded();

        Assert.Equal(InFolder("out/--output=b.y4m out/a.y4m"), Directory.GetFiles(_folder["out"]).Order());
    }

    private static (string[] Inputs, string? Output) Parse(string[] arguments)
    {
        Argument<string[]> inputs = new("INPUT");
        Option<string> output = new("--output");
        Command root = new("tool") { new Command("run") { inputs, output } };
        ParseResult parse = CommandLine.Parse(root, ["run", .. arguments]);
        return (parse.GetRequiredValue(inputs), parse.GetValue(output));
    }

    private string[] InFolder(string names) => [.. names.Split(' ').Select(name => _folder[name])];

    private void Create(string names)
    {
        foreach (string path in InFolder(names))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllBytes(path, []);
        }
    }
}
