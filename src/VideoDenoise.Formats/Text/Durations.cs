namespace VideoDenoise.Formats.Text;

/// <summary>Lengths of time in a unit that fits them.</summary>
internal static class Durations
{
    private static readonly (double Seconds, string Name)[] Units =
        [(1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")];

    /// <summary>The largest unit of which there is at least one.</summary>
    public static (double Seconds, string Name) UnitFor(double seconds) => seconds == 0
        ? Units[0]
        : Units.FirstOrDefault(unit => Math.Round(Math.Abs(seconds) / unit.Seconds, 6) >= 1, Units[^1]);

    public static string ToText(double seconds, int places = 3)
    {
        (double unit, string name) = UnitFor(seconds);
        return $"{(seconds / unit).ToText(places)} {name}";
    }
}
