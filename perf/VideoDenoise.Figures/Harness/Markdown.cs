namespace VideoDenoise.Figures.Harness;

/// <summary>Prints tables a row at a time, as they are measured.</summary>
internal static class Markdown
{
    public static void Print(IEnumerable<Figure> figures) => Print(
        ["figure", "must", "aim", "measured"],
        figures.Select(figure => new[] { figure.Name, figure.Must, figure.Aim, figure.Measured + (figure.Met == false ? " **missed**" : "") }));

    /// <summary>Prints nothing where there is no row.</summary>
    public static void Print(string[] header, IEnumerable<string[]> rows)
    {
        bool started = false;
        foreach (string[] row in rows)
        {
            if (!started)
            {
                PrintRow(header);
                PrintRow(header.Select(_ => "---"));
                started = true;
            }

            PrintRow(row);
        }

        if (started)
        {
            Console.WriteLine();
        }
    }

    private static void PrintRow(IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
