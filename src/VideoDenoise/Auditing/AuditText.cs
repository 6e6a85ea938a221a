using System.Text;
using VideoDenoise.Formats.Text;
using VideoDenoise.Reports;

namespace VideoDenoise.Auditing;

/// <summary>An audit in words, and as the terminal's table.</summary>
internal static class AuditText
{
    private const int Cell = 4, Gap = 3;

    public static string Excerpt(AuditResult audit) =>
        $"Frames {audit.First} to {audit.First + audit.Frames - 1}, {audit.Window.Width}x{audit.Window.Height} pixels from "
        + $"{audit.Window.X},{audit.Window.Y}, with noise of {NoiseWords.Sigma(Figure(audit.Sigma), audit.Clip.Format)}.";

    public static string Label(AuditResult audit, Probe probe) => (probe.Frequency, audit.HertzOf(probe)) switch
    {
        (_, { } hertz) => $"{probe.Name}, {Figure(hertz)} Hz",
        ({ } frequency, _) => $"{probe.Name}, {frequency.ToText()} a frame",
        _ => probe.Name,
    };

    public static string Percent(double share) => double.IsFinite(share) ? $"{(int)Math.Round(100 * share)}" : "-";

    /// <summary>To two digits.</summary>
    public static string Figure(double value) => double.IsFinite(value) ? value.ToDigits(2).ToText(20) : "-";

    public static string Table(AuditResult audit)
    {
        int[] chains = [.. Enumerable.Range(0, audit.Chains.Count)];
        int indent = audit.Probes.Max(result => Label(audit, result.Probe).Length);
        StringBuilder text = new($"{Excerpt(audit)}\nThe share of each probe that is kept, in percent:\n\n");
        void Line(string label, Func<int, string> column) => text.Append(string.Concat([label.PadRight(indent), .. chains.Select(chain =>
            column(chain).PadLeft(Gap + Math.Max(Cell * Probe.Visibilities.Count, audit.NameOf(chain).Length)))])).Append('\n');
        static string Cells(IEnumerable<string> cells) => string.Concat(cells.Select(cell => cell.PadLeft(Cell)));

        Line("", audit.NameOf);
        Line("visibility", _ => Cells(Probe.Visibilities.Select(visibility => $"{visibility}")));
        foreach (ProbeResult[] series in audit.Series)
        {
            Line(Label(audit, series[0].Probe), chain => Cells(series.Select(result => Percent(result.Survivals[chain].Kept))));
        }

        return text.ToString();
    }
}
