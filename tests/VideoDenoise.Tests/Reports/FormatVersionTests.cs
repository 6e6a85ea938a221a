using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Reports;

/// <summary>
/// Whatever reads the stored outputs of version 1 must read today's: members may be added, and none may go or change
/// its kind.
/// </summary>
public sealed class FormatVersionTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public FormatVersionTests()
    {
        NoisyClip.Write(_folder["in.y4m"]);
        File.WriteAllBytes(_folder["other.y4m"], [.. NoisyClip.Header(), .. NoisyClip.Frames(5, first: 5)]);
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("report.json", "denoise in.y4m -o out.y4m --report -")]
    [InlineData("report.json", "live in.y4m --no-window -o out.y4m --report -")]
    [InlineData("compare.json", "compare in.y4m other.y4m --json")]
    [InlineData("info.json", "info in.y4m --json")]
    public void Json_keeps_every_member_of_version_1(string stored, string command)
    {
        JsonNode today = JsonNode.Parse(Run(command))!;

        Assert.Equal(1, (int)today["format_version"]!);
        Assert.Empty(Members(JsonNode.Parse(Stored(stored))).Except(Members(today)));
    }

    [Fact]
    public void Timings_keep_their_columns_and_agree_with_the_report()
    {
        string[][] rows = Cells(
            Run("denoise in.y4m --discard --filter rlsf --start 1 --threads 3 --timings - --report r.json")),
                stored = Cells(Stored("timings.csv"));
        JsonNode report = JsonNode.Parse(File.ReadAllText(_folder["r.json"]))!;

        Assert.Equal(stored[0], rows[0][..stored[0].Length]);
        Assert.Equal(stored.Select(row => row[..2]), rows.Select(row => row[..2]));
        Assert.Equal((4, 0, 3), ((int)report["frames"]!, (int)report["dropped"]!, (int)report["threads"]!));
        foreach ((string stage, JsonNode? times) in report["stages"]!.AsObject())
        {
            double[] column = [.. rows[1..].Select(
                row => double.Parse(row[Array.IndexOf(rows[0], stage + "_ms")], CultureInfo.InvariantCulture))];
            Assert.Equal(column.Average(), (double)times!["mean_ms"]!, tolerance: 1e-3);
            Assert.Equal(column.Max(), (double)times["max_ms"]!, tolerance: 1e-3);
        }
    }

    private static string[][] Cells(string csv) => [.. csv.TrimEnd().Split('\n').Select(line => line.Split(','))];

    private static string Stored(string name) =>
        File.ReadAllText(Path.Combine(Repository.Root, "tests/VideoDenoise.Tests/Reports/Version1", name));

    private static IEnumerable<(string Path, JsonValueKind Kind)> Members(JsonNode? node, string path = "") =>
        node switch
        {
            JsonObject members => members.SelectMany(member => Members(member.Value, $"{path}.{member.Key}")),
            JsonArray items => items.SelectMany(item => Members(item, $"{path}[]")),
            _ => [(path, node?.GetValueKind() ?? JsonValueKind.Null)],
        };

    private string Run(string command) =>
        Programs.Run(new(Programs.ToolPath, command.Split(' ')) { WorkingDirectory = _folder.Root }).Succeeded().Output;
}
