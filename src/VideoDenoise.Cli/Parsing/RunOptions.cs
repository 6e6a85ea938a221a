using VideoDenoise.Cli.Output;
using VideoDenoise.Filters.Auto;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Definitions;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Cli.Parsing;

/// <summary>The options that mean the same in every command that has them.</summary>
internal static class RunOptions
{
    public static string[] Presets { get; } = [.. Enum.GetNames<Preset>().Select(name => name.ToLowerInvariant())];

    public static Option<string?> Filter { get; } = Options.Text(
        "--filter",
        "CHAIN",
        "The filters to run, such as auto:preset=fast or rotf,rlsf:sigma=50. See videodenoise filters. "
            + "[default: auto]").Offering([.. Catalogue.Filters.Select(filter => filter.Name), ChainParser.None]);

    public static Option<string?> Preset { get; } = Options.Text(
        "--preset", "NAME", "fast, balanced, best or measure: short for auto:preset=NAME in the chain.").Offering(Presets);

    public static Option<string?> Strength { get; } = Options.Text(
        "--strength", "S", "From 0 to 4: less keeps grain, more smooths. Short for auto:strength=S. [default: 1]");

    public static Option<long?> Threads { get; } =
        Options.Whole("--threads", "How many threads filter. [default: one for each processor]", 1, ThreadCount.Most);

    public static Option<bool> Overwrite { get; } =
        Options.Switch("--overwrite", "Replace existing files, though never an input.");

    public static Option<string?> Timings { get; } =
        Options.Text("--timings", "FILE.csv", "Write each frame's time in each stage.");

    public static Option<string?> Report { get; } =
        Options.Text("--report", "FILE.json", "Write the run's rate, stage times and measured noise.");

    public static Option<bool> Quiet { get; } = Options.Switch("--quiet", "Show only warnings and errors.");

    public static RunSettings Of(ParseResult parse) => new()
    {
        Threads = ThreadsOf(parse),
        Overwrite = parse.GetValue(Overwrite),
        TimingsPath = parse.GetValue(Timings),
        ReportPath = parse.GetValue(Report),
    };

    public static string FilterOf(ParseResult parse) => Shorthand.Strength.AddTo(
        Shorthand.Preset.AddTo(NoPreset(parse.GetValue(Filter) ?? Catalogue.Default), parse.GetValue(Preset)),
        parse.GetValue(Strength));

    public static string ChainOf(string preset) => Shorthand.Preset.AddTo(AutoFilter.Definition.Name, preset);

    /// <summary>Gives a chain back, unless it names a preset as if that were a filter.</summary>
    public static string NoPreset(string chain) =>
        chain.Split(',').Select(step => step.Split(':')[0].Trim().ToLowerInvariant())
            .FirstOrDefault(Presets.Contains) is { } preset
            ? throw new UsageException(
                $"'{preset}' is a preset, not a filter. Give --preset {preset}, or {ChainOf(preset)} in a chain.")
            : chain;

    public static int ThreadsOf(ParseResult parse) => (int?)parse.GetValue(Threads) ?? ThreadCount.Default;

    /// <summary>Shows the lines that <see cref="Quiet"/> hides.</summary>
    public static Action<string> TellerOf(ParseResult parse) => !parse.GetValue(Quiet) ? Terminal.Say : _ => { };
}
