namespace VideoDenoise.Figures.Harness;

/// <summary>
/// A Markdown file whose figures stand between <c>&lt;!-- name --&gt;</c> and <c>&lt;!-- /name --&gt;</c>.
/// </summary>
internal sealed class Page(string path)
{
    /// <summary>Replaces what stands between a name's marks. A new name gets a section at the end.</summary>
    public void Put(string name, string title, string markdown)
    {
        string text = File.ReadAllText(path), open = $"<!-- {name} -->\n", close = $"<!-- /{name} -->\n";
        if (!text.Contains(open))
        {
            text += $"\n## {title}\n\n{open}{close}";
        }

        int start = text.IndexOf(open, StringComparison.Ordinal) + open.Length,
            end = text.IndexOf(close, start, StringComparison.Ordinal);
        File.WriteAllText(path, $"{text[..start]}\n{markdown}\n{text[end..]}");
    }
}
