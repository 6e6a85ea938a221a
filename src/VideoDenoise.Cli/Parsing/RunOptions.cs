using VideoDenoise.Cli.Output;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Cli.Parsing;

/// <summary>The options that mean the same in every command that has them.</summary>
internal static class RunOptions
{
    public static Option<string?> Filter { get; } = Options.Text(
        "--filter",
        "CHAIN",
        "The filters to run, such as auto:preset=fast or rotf,rlsf:sigma=50. See videodenoise filters. "
            + "[default: auto]");

    public static Option<long?> Threads { get; } =
        Options.Whole("--threads", "How many threads filter. [default: one for each processor]", 1, ThreadCount.Most);

    public static Option<string?> Codec { get; } =
        Options.Text("--codec", "NAME", "The FFmpeg encoder in place of the extension's own, or deflate for a .tif.");

    public static Option<double?> Crf { get; } =
        Options.Number("--crf", "N", "The encoder's constant rate factor: lower is better and larger.", 0, 63);

    public static Option<bool> Overwrite { get; } =
        Options.Switch("--overwrite", "Replace existing files, though never an input.");

    public static Option<string?> Timings { get; } =
        Options.Text("--timings", "FILE.csv", "Write each frame's time in each stage.");

    public static Option<string?> Report { get; } =
        Options.Text("--report", "FILE.json", "Write the run's rate, stage times and measured noise.");

    public static Option<bool> Quiet { get; } = Options.Switch("--quiet", "Show only warnings and errors.");

    public static string FilterOf(ParseResult parse) => parse.GetValue(Filter) ?? Catalogue.Default;

    public static int ThreadsOf(ParseResult parse) => (int?)parse.GetValue(Threads) ?? ThreadCount.Default;

    /// <summary>Shows the lines that <see cref="Quiet"/> hides.</summary>
    public static Action<string> TellerOf(ParseResult parse) => !parse.GetValue(Quiet) ? Terminal.Say : _ => { };
}
