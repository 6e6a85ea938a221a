using VideoDenoise.Filters.Chains;

namespace VideoDenoise.Cli.Parsing;

/// <summary>The options of commands that set several chains side by side.</summary>
internal static class ChainOptions
{
    private static readonly Option<string[]> Chains = new("--filter")
    {
        HelpName = "CHAIN",
        Description = "A chain to try; repeat it for more.",
    };

    private static readonly Option<string[]> Presets = new Option<string[]>("--preset")
    {
        HelpName = "NAME",
        Description = "A preset of auto to try; repeat it for more. It goes with each --filter auto:... that names none.",
    }.Offering(RunOptions.Presets);

    private static readonly Option<string[]> Strengths = new("--strength")
    {
        HelpName = "S",
        Description = "A strength of auto to try; repeat it for more. It goes with each auto that names none.",
    };

    public static Option[] All => [Presets, Strengths, Chains];

    /// <summary>The chains that were asked for, if any were.</summary>
    public static string[] Of(ParseResult parse)
    {
        string[] presets = parse.GetValue(Presets) ?? [], strengths = parse.GetValue(Strengths) ?? [];
        string[] chains = [.. (parse.GetValue(Chains) ?? []).Select(RunOptions.NoPreset)];

        // Plain auto is the default preset, to be seen beside the others.
        static bool TakesPreset(string chain) => Shorthand.Preset.Fits(chain) && chain.AsSpan().ContainsAny(':', ',');
        chains = chains.Any(TakesPreset)
            ? Combine(chains, TakesPreset, Shorthand.Preset, presets)
            : [.. presets.Select(RunOptions.ChainOf), .. chains];
        chains = chains.Length == 0 && strengths.Length > 0 ? [Catalogue.Default] : chains;

        // Where no chain takes a strength, the first is offered it, and says why not.
        bool isTaken = chains.Any(Shorthand.Strength.Fits);
        return Combine(chains, chain => !isTaken || Shorthand.Strength.Fits(chain), Shorthand.Strength, strengths);
    }

    private static string[] Combine(string[] chains, Func<string, bool> takes, Shorthand option, string[] values) =>
    [
        .. chains.SelectMany(chain =>
            values.Length > 0 && takes(chain) ? values.Select(value => option.AddTo(chain, value)) : [chain]),
    ];
}
