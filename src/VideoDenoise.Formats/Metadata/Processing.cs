using VideoDenoise.Formats.Text;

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
        (string version, (string, string)[] settings) = QueryWord.Parse(word);
        return new(version, settings);
    }

    public string ToWord() => QueryWord.Write(Version, Settings);

    /// <summary>As a command line would give it.</summary>
    public override string ToString() => $"VideoDenoise {Version}" + string.Concat(Settings.Select(setting =>
        setting.Value.Contains(' ')
            ? $" --{setting.Name} \"{setting.Value}\""
            : $" --{setting.Name} {setting.Value}".TrimEnd()));
}
