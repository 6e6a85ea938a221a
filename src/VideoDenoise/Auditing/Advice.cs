using VideoDenoise.Filters.Auto;

namespace VideoDenoise.Auditing;

/// <summary>Says which chain to use for which measurement.</summary>
internal static class Advice
{
    /// <summary>A probe is kept if its height and its echoes are right to this share, and its timing to this many degrees.</summary>
    public const double Tolerance = 0.12, MostLag = 10;

    // From the one that leaves the least noise.
    private static readonly string[] Order = [.. new[] { Preset.Best, Preset.Balanced, Preset.Fast, Preset.Measure }.Select(AutoFilter.ChainOf)];

    public static bool Keeps(Survival survival, Probe probe) => Math.Abs(survival.Kept - 1) <= Tolerance && Math.Abs(survival.Lag) <= MostLag
        && (probe.Lasts || Math.Max(survival.Early, survival.Late) <= Tolerance);

    public static string Of(AuditResult audit) => $"At visibility 8 and over, {From(audit, 8)}. At 4, {From(audit, 4)}.";

    private static string From(AuditResult audit, int visibility)
    {
        string Choose(IEnumerable<ProbeResult> results) => Enumerable.Range(0, audit.Chains.Count)
            .OrderBy(chain => (uint)Array.IndexOf(Order, audit.Chains[chain]))
            .Where(chain => results.All(result => Keeps(result.Survivals[chain], result.Probe)))
            .Select(audit.NameOf).FirstOrDefault("the raw frames");
        string[] uses = [.. audit.Probes
            .Where(result => result.Probe.Visibility >= visibility && double.IsFinite(result.Survivals[0].Kept))
            .GroupBy(result => result.Probe.Kind)
            .GroupBy(Choose, kind => Measurement(kind.Key))
            .Select(choice => $"{choice.Key} for {List([.. choice])}")];
        return uses.Length == 0 ? "no probe could be measured" : $"use {string.Join("; ", uses)}";
    }

    private static string List(string[] words) => words.Length == 1 ? words[0] : $"{string.Join(", ", words[..^1])} and {words[^1]}";

    private static string Measurement(ProbeKind kind) => kind switch
    {
        ProbeKind.Spot => "spots",
        ProbeKind.Line => "lines",
        ProbeKind.Front => "fronts",
        ProbeKind.Pulse => "traces of brightness",
        ProbeKind.Vibration => "vibration",
        _ => "tracking",
    };
}
