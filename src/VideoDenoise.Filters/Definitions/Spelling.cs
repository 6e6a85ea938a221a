namespace VideoDenoise.Filters.Definitions;

/// <summary>Advice for a name that was not recognised.</summary>
internal static class Spelling
{
    public static string Advise(string typed, IReadOnlyList<string> names)
    {
        if (names.Count == 0)
        {
            return "It takes none.";
        }

        return $"{Suggest(typed, names)}Choose from {string.Join(", ", names)}.";
    }

    /// <summary>A question that names the nearest, and a space. Empty if none is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> names)
    {
        bool Begins(string name) =>
            typed.Trim('-').Length > 2 && name.StartsWith(typed, StringComparison.OrdinalIgnoreCase);

        string? nearest = names.MinBy(name => Begins(name) ? 1 : EditDistance(typed, name));
        return nearest is not null
            && (Begins(nearest) || EditDistance(typed, nearest) <= (nearest.TrimStart('-').Length + 1) / 2)
            ? $"Did you mean '{nearest}'? "
            : "";
    }

    // Insertions, deletions, substitutions and swaps of neighbours each count one.
    private static int EditDistance(string a, string b)
    {
        (a, b) = (a.ToUpperInvariant(), b.ToUpperInvariant());
        int[,] d = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                d[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1,
                        d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
                }
            }
        }

        return d[a.Length, b.Length];
    }
}
