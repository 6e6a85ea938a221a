namespace VideoDenoise.Filters.Definitions;

/// <summary>
/// Reads chains spelled as in FFmpeg: <c>rotf:k=2:threshold=40,rlsf</c>. <c>none</c> is the empty step.
/// </summary>
internal static class ChainParser
{
    public const string None = "none";

    /// <summary>Parses and checks <paramref name="chain"/>. Errors call a step a <paramref name="noun"/>.</summary>
    public static List<(T Definition, Arguments Arguments)> Parse<T>(string chain, IReadOnlyList<T> known, string noun)
        where T : Definition
    {
        List<(T, Arguments)> steps = [];
        foreach (string step in chain.Split(','))
        {
            string[] words = step.Split(':', StringSplitOptions.TrimEntries);
            if (words[0].Equals(None, StringComparison.OrdinalIgnoreCase))
            {
                _ = ParseArguments(None, [], words[1..]);
                continue;
            }

            T definition = known.FirstOrDefault(d => d.Name.Equals(words[0], StringComparison.OrdinalIgnoreCase))
                ?? throw new UsageException($"Unknown {noun} '{words[0]}'. {AdviseOnStep(words[0], known)}");
            steps.Add((definition, ParseArguments(definition.Name, definition.Parameters, words[1..])));
        }

        return steps;
    }

    private static string AdviseOnStep(string name, IEnumerable<Definition> known) => name switch
    {
        "" => "The chain, or one of its steps, is empty.",
        [>= '0' and <= '9', ..] => "A comma separates steps: write decimals with a point.",
        _ when name.Contains('=') => "Parameters follow a colon, as in name:parameter=value.",
        _ => Spelling.Advise(name, [.. known.Select(d => d.Name), None]),
    };

    private static string AdviseOnParameter(string name, IEnumerable<Parameter> known) =>
        (name is [>= '0' and <= '9', ..] ? "Write each as name=value. " : "")
            + Spelling.Advise(name, [.. known.Select(p => p.Name)]);

    private static Arguments ParseArguments(string step, IReadOnlyList<Parameter> parameters, string[] settings)
    {
        Dictionary<string, object> given = [];
        foreach (string setting in settings)
        {
            string[] pair = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            Parameter parameter =
                parameters.FirstOrDefault(p => p.Name.Equals(pair[0], StringComparison.OrdinalIgnoreCase))
                ?? throw new UsageException(
                    $"{step} has no parameter '{pair[0]}'. {AdviseOnParameter(pair[0], parameters)}");
            string text = pair.ElementAtOrDefault(1) ?? "";
            object value = parameter.Parse(text)
                ?? throw new UsageException($"{step}:{parameter.Name} cannot be '{text}'. Give {parameter.Allowed}.");
            if (!given.TryAdd(parameter.Name, value))
            {
                throw new UsageException($"{step}:{parameter.Name} is given twice. Keep one.");
            }
        }

        return new(given);
    }
}
