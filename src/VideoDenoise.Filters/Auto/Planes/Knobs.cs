namespace VideoDenoise.Filters.Auto.Planes;

internal static class Knobs
{
    private static readonly float?[] Values = [.. Enumerable.Range(0, 16).Select(i => Environment.GetEnvironmentVariable($"K{i}") is { } v ? float.Parse(v, System.Globalization.CultureInfo.InvariantCulture) : (float?)null)];

    public static float Get(int i, float usual) => Values[i] ?? usual;
}
