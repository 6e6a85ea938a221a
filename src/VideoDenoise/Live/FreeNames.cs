namespace VideoDenoise.Live;

/// <summary>Names for files that the user did not name.</summary>
internal static class FreeNames
{
    /// <summary>Such as <c>live-20260314-093000</c>.</summary>
    public static string Dated(string word) => FormattableString.Invariant($"{word}-{DateTime.Now:yyyyMMdd-HHmmss}");

    /// <summary>
    /// The path with <paramref name="number"/> before its extension, or the next number that is free. 1 is left out.
    /// </summary>
    public static string Numbered(string path, int number = 1) =>
        Enumerable.Range(number, int.MaxValue - number)
            .Select(n => n == 1 ? path : $"{Path.ChangeExtension(path, null)}-{n}{Path.GetExtension(path)}")
            .First(name => !Path.Exists(name));
}
