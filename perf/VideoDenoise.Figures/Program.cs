using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using VideoDenoise;

IFigureGroup[] groups =
[
    .. typeof(IFigureGroup).Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IFigureGroup)))
        .Select(type => (IFigureGroup)Activator.CreateInstance(type)!)
        .OrderBy(group => group.Name),
];

Argument<string[]> names = new("groups") { Description = "The groups to run; all by default." };
names.AcceptOnlyFromAmong([.. groups.Select(group => group.Name)]);
Option<string> tool = new("--tool")
{
    Description = "The videodenoise to measure.",
    DefaultValueFactory = _ => Path.Combine(AppContext.BaseDirectory, "VideoDenoise.Cli"),
};
Option<bool> quick = new("--quick") { Description = "Small inputs and single runs: shows that a group works, not how fast we are." };
Option<string> stills = new("--stills") { Description = "A folder with the papers' test images, such as lena.png." };
Option<string> peers = new("--peers") { Description = "The peers.json of FFmpeg's tuned filters, with board.py beside it." };

string help = string.Concat(groups.Select(group => $"\n  {group.Name,-10}{group.Title}"));
RootCommand root = new($"Measures VideoDenoise and prints Markdown tables. The groups:{help}") { names, tool, quick, stills, peers };
root.SetAction(given =>
{
    using Bench bench = new(given.GetValue(tool)!, given.GetValue(quick)) { Stills = given.GetValue(stills), Peers = given.GetValue(peers) };
    Console.WriteLine($"{Environment.ProcessorCount} cores, {VectorBits.Best}-bit vectors, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}");
    string[] chosen = given.GetValue(names) ?? [];
    bool[] finished = [.. groups.Where(group => chosen.Length == 0 || chosen.Contains(group.Name)).Select(group => Run(group, bench))];
    return finished.Contains(false) ? 1 : 0;
});
return root.Parse(args).Invoke();

// A group that fails leaves the others to run.
static bool Run(IFigureGroup group, Bench bench)
{
    Console.WriteLine($"\n## {group.Title}\n");
    var clock = Stopwatch.StartNew();
    try
    {
        Markdown.Print(group.Measure(bench));
        return true;
    }
    catch (DenoiseException error)
    {
        Console.WriteLine($"Failed: {error.Message}");
        return false;
    }
    finally
    {
        Console.Error.WriteLine($"({group.Name} took {clock.Elapsed.TotalSeconds:F0} s)");
    }
}
