namespace VideoDenoise.Figures.Harness;

/// <summary>One group's tables, in Markdown.</summary>
internal sealed class Tables
{
    private readonly List<string> _tables = [];

    /// <summary>A cell, marked if its must does not hold.</summary>
    public static string Cell(string measured, bool? met) => met == false ? $"{measured} **missed**" : measured;

    public void Add(IEnumerable<Figure> figures) =>
        Add(["figure", "must", "aim", "measured"],
            figures.Select(
                figure => new[] { figure.Name, figure.Must, figure.Aim, Cell(figure.Measured, figure.Met) }));

    /// <summary>Adds nothing where there is no row.</summary>
    public void Add(string[] header, IEnumerable<string[]> rows)
    {
        string body = string.Concat(rows.Select(Row));
        if (body.Length > 0)
        {
            _tables.Add(Row(header) + Row(header.Select(_ => "---")) + body);
        }
    }

    public override string ToString() => string.Join('\n', _tables);

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";
}
