using System.CommandLine;
using System.Text.RegularExpressions;
using VideoDenoise.Cli.Commands;

namespace VideoDenoise.Tests;

public sealed partial class DocsTests
{
    // The heading under which each command's options stand. The others have none.
    private static readonly Dictionary<string, string> Sections = new()
    {
        ["view"] = "viewer.md#the-viewer",
        ["denoise"] = "usage.md#denoise",
        ["join"] = "cluster.md#join",
        ["live"] = "live.md#options",
    };

    public static TheoryData<string> Commands => [.. Root.Create().Subcommands.Select(command => command.Name)];

    private static string Folder => Path.Combine(Repository.Root, "docs");

    [Theory]
    [MemberData(nameof(Commands))]
    public void A_commands_table_has_the_options_of_its_help(string name)
    {
        Command command = Root.Create().Subcommands.Single(command => command.Name == name);
        string[] place = Sections.GetValueOrDefault(name, $"tools.md#{name}").Split('#');
        string section = SectionsOf(Path.Combine(Folder, place[0])).GetValueOrDefault(place[1], "");

        var listed = from row in OptionRow().Matches(section)
                     from flag in Flag().Matches(row.Value)
                     select flag.Value == "-o" ? "--output" : flag.Value;

        Assert.Equal(command.Options.Where(option => !option.Hidden).Select(option => option.Name).Order(), listed.Distinct().Order());
    }

    [Fact]
    public void Every_link_leads_somewhere()
    {
        var broken = from page in Directory.GetFiles(Folder, "*.md", SearchOption.AllDirectories).Append(Path.Combine(Repository.Root, "README.md"))
                     from link in Link().Matches(File.ReadAllText(page))
                     let target = link.Groups["file"].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups["file"].Value)
                     where !Path.Exists(target) || (link.Groups["anchor"].Success && !SectionsOf(target).ContainsKey(link.Groups["anchor"].Value))
                     select $"{page}: {link.Value}";

        Assert.Empty(broken);
    }

    /// <summary>By their anchors, which must differ.</summary>
    private static Dictionary<string, string> SectionsOf(string page) =>
        Heading().Split(Fenced().Replace(File.ReadAllText(page), "")).Skip(1).Chunk(2).ToDictionary(
            pair => string.Concat(pair[0].ToLowerInvariant().Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')),
            pair => pair[1]);

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex("```.*?```", RegexOptions.Singleline)]
    private static partial Regex Fenced();

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(#(?<anchor>[^)]*))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"^\| `-.*? \|", RegexOptions.Multiline)]
    private static partial Regex OptionRow();

    [GeneratedRegex("(?<=`)--?[a-z][a-z-]*")]
    private static partial Regex Flag();
}
