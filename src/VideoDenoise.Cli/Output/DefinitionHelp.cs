using VideoDenoise.Filters.Definitions;

namespace VideoDenoise.Cli.Output;

/// <summary>Lists filters or noise models with their parameters.</summary>
internal static class DefinitionHelp
{
    private const int Indent = 26;

    public static string Of(IReadOnlyList<Definition> definitions)
    {
        int summaryIndent = definitions.Max(definition => definition.Name.Length) + 2;
        return string.Join("\n\n", definitions.Select(definition => Describe(definition, summaryIndent)));
    }

    private static string Describe(Definition definition, int summaryIndent)
    {
        string heading = Columns.Entry(definition.Name, definition.Summary, summaryIndent);
        return string.Join('\n', [heading, .. definition.Parameters.Select(Describe)]);
    }

    private static string Describe(Parameter parameter) => Columns.Entry(
        $"  {parameter.Name}={parameter.DefaultText}", $"{parameter.Help} Give {parameter.Allowed}.", Indent);
}
