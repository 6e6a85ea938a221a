namespace VideoDenoise.Cli.Output;

internal static class Columns
{
    private const int Width = 100;

    /// <summary>A term, and beside it a text that is wrapped from the column <paramref name="indent"/> on.</summary>
    public static string Entry(string term, string text, int indent)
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

    public static string Wrapped(string text) => Entry("", text, indent: 1)[1..].Replace("\n ", "\n");
}
