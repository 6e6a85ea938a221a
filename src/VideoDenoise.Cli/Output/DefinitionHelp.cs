using VideoDenoise.Filters.Definitions;

namespace VideoDenoise.Cli.Output;

/// <summary>Lists filters or noise models with their parameters.</summary>
internal static class DefinitionHelp
{
    private const int Width = 100;
    private const int Indent = 26;

    public static string Of(IReadOnlyList<Definition> definitions)
    {
        int summaryIndent = definitions.Max(definition => definition.Name.Length) + 2;
        return string.Join("\n\n", definitions.Select(definition => Describe(definition, summaryIndent)));
    }

    private static string Describe(Definition definition, int summaryIndent)
    {
        string heading = Entry(definition.Name, definition.Summary, summaryIndent);
        return string.Join('\n', [heading, .. definition.Parameters.Select(Describe)]);
    }

    private static string Describe(Parameter parameter) =>
        Entry($"  {parameter.Name}={parameter.DefaultText}", $"{parameter.Help} Give {parameter.Allowed}.", Indent);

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
