namespace VideoDenoise.Live.Recording;

/// <summary>Names for files that the user did not name.</summary>
internal static class FreeNames
{
    /// <summary>Such as <c>live-20260314-093000</c>.</summary>
    public static string Dated(string word) => FormattableString.Invariant($"{word}-{DateTime.Now:yyyyMMdd-HHmmss}");

    /// <summary>The path, or the first numbered one that is free.</summary>
    public static string Numbered(string path) =>
        Enumerable.Range(1, int.MaxValue - 1).Select(n => WithNumber(path, n)).First(name => !Path.Exists(name));

    /// <summary>The path with <paramref name="number"/> before its extension. 1 is left out.</summary>
    public static string WithNumber(string path, int number) =>
        number == 1 ? path : $"{Path.ChangeExtension(path, null)}-{number}{Path.GetExtension(path)}";
}
