using VideoDenoise.Filters.Definitions;

namespace VideoDenoise.Cli.Output;

/// <summary>Lists filters or noise models with their parameters.</summary>
internal static class DefinitionHelp
{
    private const int Width = 100;
    private const int Indent = 26;

    public static string Of(IReadOnlyList<Definition> definitions) =>
        string.Join("\n\n",
            definitions.Select(definition => Describe(definition, definitions.Max(other => other.Name.Length) + 2)));

    private static string Describe(Definition definition, int summaryIndent) => string.Join('\n', [
        Entry(definition.Name, definition.Summary, summaryIndent),
        .. definition.Parameters.Select(
            p => Entry($"  {p.Name}={p.DefaultText}", $"{p.Help} Give {p.Allowed}.", Indent)),
    ]);

    private static string Entry(string term, string text, int indent)
    {
        List<string> lines = [term.PadRight(indent - 1)];
        foreach (string word in text.Split(' '))
        {
            if (lines[^1].Length + word.Length >= Width)
            {
                lines.Add(new(' ', indent - 1));
            }

            lines[^1] += " " + word;
        }

        return string.Join('\n', lines);
    }
}
