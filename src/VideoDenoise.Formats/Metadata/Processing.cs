namespace VideoDenoise.Formats.Metadata;

/// <summary>What one run of ours did to a clip.</summary>
/// <param name="Version">Ours, at the time.</param>
/// <param name="Settings">Each an option's name without its dashes, and its value: <c>filter</c>, <c>auto</c>.</param>
internal sealed record Processing(string Version, IReadOnlyList<(string Name, string Value)> Settings)
{
    /// <summary>Such as <c>0.1.0</c>.</summary>
    public static string OurVersion { get; } = typeof(Processing).Assembly.GetName().Version!.ToString(3);

    /// <summary>Reads what <see cref="ToWord"/> wrote.</summary>
    public static Processing Parse(string word)
    {
        string[] fields = word.Split('&');
        return new(Unescape(fields[0]), [.. fields[1..].Select(field => field.Split('=', 2))
            .Select(pair => (Unescape(pair[0]), Unescape(pair.ElementAtOrDefault(1) ?? "")))]);
    }

    /// <summary>ASCII without spaces, as in a URL: <c>0.1.0&amp;filter=auto&amp;dark=my%20dark.tif</c>.</summary>
    public string ToWord() =>
        Escape(Version) + string.Concat(Settings.Select(setting => $"&{Escape(setting.Name)}={Escape(setting.Value)}"));

    /// <summary>As a command line would give it.</summary>
    public override string ToString() => $"VideoDenoise {Version}" + string.Concat(Settings.Select(setting =>
        setting.Value.Contains(' ')
            ? $" --{setting.Name} \"{setting.Value}\""
            : $" --{setting.Name} {setting.Value}".TrimEnd()));

    // A chain stays readable.
    private static string Escape(string text) =>
        Uri.EscapeDataString(text).Replace("%3A", ":").Replace("%3D", "=").Replace("%2C", ",").Replace("%2F", "/");

    // What a file holds must not steer the terminal that shows it.
    private static string Unescape(string text) =>
        string.Concat(Uri.UnescapeDataString(text).Select(character => char.IsControl(character) ? ' ' : character));
}
