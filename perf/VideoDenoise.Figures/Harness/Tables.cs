namespace VideoDenoise.Figures.Harness;

/// <summary>One group's tables, in Markdown.</summary>
internal sealed class Tables
{
    private const string Missed = " **missed**";

    private readonly List<(string WithBars, string WithoutBars)> _tables = [];

    /// <summary>As the docs have them: what was measured, without what we hold it to.</summary>
    public string WithoutBars => string.Join('\n', _tables.Select(table => table.WithoutBars));

    public bool AnyMissed => _tables.Exists(table => table.WithBars.Contains(Missed, StringComparison.Ordinal));

    /// <summary>A cell, marked if its must does not hold.</summary>
    public static string Cell(string measured, bool? met) => met == false ? measured + Missed : measured;

    public void Add(IEnumerable<Figure> figures)
    {
        Figure[] rows = [.. figures];
        if (rows.Length > 0)
        {
            string withBars = Table(
                ["figure", "must", "aim", "measured"],
                rows.Select(row => new[] { row.Name, row.Must, row.Aim, Cell(row.Measured, row.Met) }));
            _tables.Add((withBars, Table(["figure", "measured"], rows.Select(row => new[] { row.Name, row.Measured }))));
        }
    }

    public void Add(string[] header, IEnumerable<string[]> rows)
    {
        string table = Table(header, rows);
        _tables.Add((table, table.Replace(Missed, "")));
    }

    public override string ToString() => string.Join('\n', _tables.Select(table => table.WithBars));

    private static string Table(string[] header, IEnumerable<string[]> rows) =>
        Row(header) + Row(header.Select(_ => "---")) + string.Concat(rows.Select(Row));

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";
}
