namespace VideoDenoise.Formats.Text;

/// <summary>
/// A head and named values as one word of ASCII, escaped as in a URL: <c>0.1.0&amp;dark=my%20dark.tif</c>.
/// </summary>
internal static class QueryWord
{
    public static string Write(string head, IEnumerable<(string Name, string Value)> pairs) =>
        Escape(head) + string.Concat(pairs.Select(pair => $"&{Escape(pair.Name)}={Escape(pair.Value)}"));

    public static (string Head, (string Name, string Value)[] Pairs) Parse(string word)
    {
        string[] fields = word.Split('&');
        return (Unescape(fields[0]), [.. fields[1..].Select(field => field.Split('=', 2))
            .Select(pair => (Unescape(pair[0]), Unescape(pair.ElementAtOrDefault(1) ?? "")))]);
    }

    // Chains and paths stay readable.
    private static string Escape(string text) =>
        Uri.EscapeDataString(text).Replace("%3A", ":").Replace("%3D", "=").Replace("%2C", ",").Replace("%2F", "/");

    // What a file holds must not steer the terminal that shows it.
    private static string Unescape(string text) =>
        string.Concat(Uri.UnescapeDataString(text).Select(character => char.IsControl(character) ? ' ' : character));
}
