using System.Text.RegularExpressions;

namespace VideoDenoise.Formats.Text;

/// <summary>Keeps the passwords in a stream's URL out of messages and reports.</summary>
internal static partial class Passwords
{
    private const string Mask = "***";

    public static string Hide(string url) => Hide(url, url);

    /// <summary>
    /// Masks <paramref name="url"/>'s passwords wherever <paramref name="text"/> quotes them, as typed or decoded.
    /// </summary>
    public static string Hide(string text, string url)
    {
        if (!url.Contains("://", StringComparison.Ordinal))
        {
            return text;
        }

        // With the marks around it, so that the password "a" does not mask every a.
        foreach (Match match in InAuthority().Matches(url).Concat(InParameter().Matches(url)))
        {
            string masked = match.Groups["before"].Value + Mask + match.Groups["after"].Value;
            text = text.Replace(match.Value, masked, StringComparison.Ordinal)
                .Replace(Uri.UnescapeDataString(match.Value), masked, StringComparison.Ordinal);
        }

        return text;
    }

    // Up to the last @, since people type passwords without escaping them.
    [GeneratedRegex("(?<=://[^:/]*)(?<before>:).+(?<after>@)", RegexOptions.Singleline)]
    private static partial Regex InAuthority();

    [GeneratedRegex(@"(?<before>(pass(word|wd|phrase)?|pwd|pw|pas|token|secret|key|auth)=)[^&]+",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex InParameter();
}
