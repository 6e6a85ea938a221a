using System.Text;
using static System.FormattableString;

namespace VideoDenoise.Auditing;

/// <summary>One probe's share against its visibility, for each chain, as SVG.</summary>
internal static class AuditPlot
{
    private const int Left = 40, Top = 8, Width = 170, Height = 130;
    private const double Ceiling = 1.25;

    // Okabe and Ito's, which the colour-blind tell apart. The dashes are for print in grey.
    private static readonly string[] Colours = ["#e69f00", "#0072b2", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#000000"];
    private static readonly string[] Dashes = ["2 3", "7 3", "7 3 2 3", "none"];

    /// <summary>A short piece of a chain's line.</summary>
    public static string Key(int chain) => $"<svg width=\"30\" height=\"10\"><path d=\"M0 5H30\" {Stroke(chain)}/></svg>";

    public static string Of(ProbeResult[] series)
    {
        double X(int place) => Left + 10 + place * (Width - 20.0) / (series.Length - 1);
        static double Y(double share) => Top + Height * (1 - Math.Clamp(share, 0, Ceiling) / Ceiling);
        StringBuilder svg = new(Invariant($"<svg viewBox=\"0 0 {Left + Width + 4} {Top + Height + 34}\" role=\"img\" aria-label=\"share kept against visibility\">"));
        svg.Append(Invariant($"<path d=\"M{Left} {Y(1 + Advice.Tolerance):F1}h{Width}V{Y(1 - Advice.Tolerance):F1}H{Left}z\" fill=\"#eee\"/>"));
        foreach (double share in (double[])[0, 0.5, 1])
        {
            svg.Append(Invariant($"<path d=\"M{Left} {Y(share):F1}h{Width}\" stroke=\"#bbb\"/>"));
            svg.Append(Invariant($"<text x=\"{Left - 4}\" y=\"{Y(share) + 4:F1}\" text-anchor=\"end\">{100 * share}%</text>"));
        }

        svg.AppendJoin("", series.Select((result, place) =>
            Invariant($"<text x=\"{X(place):F1}\" y=\"{Top + Height + 15}\" text-anchor=\"middle\">{result.Probe.Visibility}</text>")));
        svg.Append(Invariant($"<text x=\"{Left + Width / 2}\" y=\"{Top + Height + 30}\" text-anchor=\"middle\">visibility</text>"));
        for (int chain = 0; chain < series[0].Survivals.Count; chain++)
        {
            string points = string.Join(' ', series.Select((result, place) =>
                result.Survivals[chain].Kept is var kept && double.IsFinite(kept) ? Invariant($"{X(place):F1},{Y(kept):F1}") : ""));
            svg.Append(Invariant($"<polyline points=\"{points}\" fill=\"none\" {Stroke(chain)}/>"));
        }

        return svg.Append("</svg>").ToString();
    }

    private static string Stroke(int chain) =>
        $"stroke=\"{Colours[chain % Colours.Length]}\" stroke-width=\"2\" stroke-dasharray=\"{Dashes[chain % Dashes.Length]}\"";
}
