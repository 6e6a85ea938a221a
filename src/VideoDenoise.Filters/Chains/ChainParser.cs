namespace VideoDenoise.Filters;

/// <summary>Reads chains spelled as in FFmpeg: <c>rotf:k=2:threshold=40,rlsf</c>. <c>none</c> is the empty step.</summary>
internal static class ChainParser
{
    public const string None = "none";

    /// <summary>Parses and checks <paramref name="chain"/>. Errors call a step a <paramref name="noun"/>.</summary>
    public static List<(T Definition, Arguments Arguments)> Parse<T>(string chain, IReadOnlyList<T> known, string noun) where T : Definition
    {
        List<(T, Arguments)> steps = [];
        foreach (string step in chain.Split(','))
        {
            string[] words = step.Split(':', StringSplitOptions.TrimEntries);
            if (words is [var only] && only.Equals(None, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            T definition = known.FirstOrDefault(d => d.Name.Equals(words[0], StringComparison.OrdinalIgnoreCase))
                ?? throw new UsageException($"Unknown {noun} '{words[0]}'. {AdviseOnStep(words[0], known)}");
            steps.Add((definition, ParseArguments(definition, words[1..])));
        }

        return steps;
    }

    private static string AdviseOnStep(string name, IEnumerable<Definition> known) => name switch
    {
        [>= '0' and <= '9', ..] => "A comma separates steps: write decimals with a point.",
        _ when name.Contains('=') => "Parameters follow a colon, as in name:parameter=value.",
        _ => Spelling.Advise(name, [.. known.Select(d => d.Name), None]),
    };

    private static Arguments ParseArguments(Definition definition, string[] settings)
    {
        Dictionary<string, object> given = [];
        foreach (string setting in settings)
        {
            string[] pair = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            Parameter parameter = definition.Parameters.FirstOrDefault(p => p.Name.Equals(pair[0], StringComparison.OrdinalIgnoreCase))
                ?? throw new UsageException($"{definition.Name} has no parameter '{pair[0]}'. {Spelling.Advise(pair[0], [.. definition.Parameters.Select(p => p.Name)])}");
            string text = pair.ElementAtOrDefault(1) ?? "";
            object value = parameter.Parse(text)
                ?? throw new UsageException($"{definition.Name}:{parameter.Name} cannot be '{text}'. Give {parameter.Allowed}.");
            if (!given.TryAdd(parameter.Name, value))
            {
                throw new UsageException($"{definition.Name}:{parameter.Name} is given twice. Keep one.");
            }
        }

        return new(given);
    }
}
