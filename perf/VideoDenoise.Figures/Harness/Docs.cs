using System.Text.RegularExpressions;

namespace VideoDenoise.Figures.Harness;

/// <summary>
/// The README and the pages in <c>docs</c>. A figure stands in one of them, between <c>&lt;!--name--&gt;</c> and
/// <c>&lt;!--/name--&gt;</c>.
/// </summary>
internal static class Docs
{
    /// <summary>Replaces what stands between a name's marks. A name that no page has is left out.</summary>
    public static void Put(string name, string markdown)
    {
        string mark = Regex.Escape(name);
        Regex slot = new($"(?<=<!-- ?{mark} ?-->).*?(?=<!-- ?/{mark} ?-->)", RegexOptions.Singleline);
        string[] pages =
            [Path.Combine(Bench.Root, "README.md"), .. Directory.GetFiles(Path.Combine(Bench.Root, "docs"), "*.md", SearchOption.AllDirectories)];
        string[] places = [.. pages.SelectMany(page => slot.Matches(File.ReadAllText(page)).Select(_ => page))];
        if (places.Length > 1)
        {
            throw new DenoiseException($"The figure '{name}' stands more than once: in {string.Join(", ", places)}.");
        }

        foreach (string page in places)
        {
            File.WriteAllText(page, slot.Replace(File.ReadAllText(page), _ => markdown));
        }
    }
}
