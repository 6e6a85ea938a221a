using System.CommandLine;
using System.Diagnostics;
using VideoDenoise;

IFigureGroup[] groups =
[
    .. typeof(IFigureGroup).Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IFigureGroup)))
        .Select(type => (IFigureGroup)Activator.CreateInstance(type)!)
        .OrderBy(group => group.Name),
];

string data = Environment.GetEnvironmentVariable("VIDEODENOISE_DATA") ?? Path.Combine(Bench.Root, "../shared/data");
Argument<string[]> names = new("groups") { Description = "The groups to run; all but the slow ones by default." };
names.AcceptOnlyFromAmong([.. groups.Select(group => group.Name)]);
Option<string> tool = new("--tool")
{
    Description = "The videodenoise to measure.",
    DefaultValueFactory = _ => Path.Combine(AppContext.BaseDirectory, "VideoDenoise.Cli"),
};
Option<bool> write =
    new("--write") { Description = "Put the figures and the chart into the docs." };
Option<bool> quick =
    new("--quick") { Description = "Small inputs and single runs: shows that a group works, not how fast we are." };
Option<string> stills = new("--stills")
{
    Description = "A folder with the papers' test images: lena.png, goldhill.png, parrots.png and peppers.png.",
    DefaultValueFactory = _ => Path.GetFullPath(Path.Combine(data, "stills")),
};
Option<string> footage = new("--footage")
{
    Description = "A clean, real video, which is given noise to measure speed on.",
    DefaultValueFactory = _ => Path.GetFullPath(Path.Combine(data, "flower.mp4")),
};
Option<string> peers = new("--peers")
{
    Description = "The peers.json of FFmpeg's tuned filters, with board.py beside it.",
    DefaultValueFactory = _ => Path.GetFullPath(Path.Combine(data, "../quality/peers.json")),
};

string help =
    string.Concat(groups.Select(group => $"\n  {group.Name,-12}{group.Title}{(group.IsSlow ? " (slow)" : "")}"));
RootCommand root = new($"Measures VideoDenoise and prints Markdown tables. The groups:{help}")
{
    names, write, quick, stills, footage, peers, tool,
};
root.Validators.Add(given =>
{
    if (given.GetValue(write) && given.GetValue(quick))
    {
        given.AddError("Figures from --quick are not fit to --write. Drop one of the two.");
    }
});
root.SetAction(given =>
{
    bool writesDocs = given.GetValue(write);
    using Bench bench = new(given.GetValue(tool)!, given.GetValue(quick), given.GetValue(peers)!)
    {
        Stills = given.GetValue(stills)!,
        Footage = given.GetValue(footage)!,
        Images = Path.Combine(Bench.Root, writesDocs ? "docs/images" : "artifacts"),
    };
    Console.WriteLine(Machine.Description);
    string[] chosen = given.GetValue(names) ?? [];
    bool IsChosen(IFigureGroup group) => chosen.Length == 0 ? !group.IsSlow : chosen.Contains(group.Name);
    bool[] finished = [.. groups.Where(IsChosen).Select(group => Run(group, bench, writesDocs))];
    return finished.Contains(false) ? 1 : 0;
});
return root.Parse(args).Invoke();

// False if it fails or misses a must. One that fails or lacks its footage leaves the docs as they were.
static bool Run(IFigureGroup group, Bench bench, bool writesDocs)
{
    Console.WriteLine($"\n## {group.Title}\n");
    if (group.Needs(bench) is { } path && !Path.Exists(path))
    {
        Console.WriteLine($"Skipped: {path} is absent. See --help.");
        return true;
    }

    var clock = Stopwatch.StartNew();
    try
    {
        bench.Tables = new();
        bench.Quotes.Clear();
        bench.Tables.Add(group.Measure(bench));
        Console.Write(bench.Tables);
        if (writesDocs)
        {
            Docs.Put("machine", Machine.Description);
            Docs.Put(group.Name, $"\n\n{bench.Tables.WithoutBars}\n");
            foreach ((string name, string figure) in bench.Quotes)
            {
                Docs.Put(name, figure);
            }
        }

        return bench.Quick || !bench.Tables.AnyMissed;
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
