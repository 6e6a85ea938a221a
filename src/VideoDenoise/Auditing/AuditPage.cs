using System.Drawing;
using System.Net;
using System.Text;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Png;
using VideoDenoise.Formats.Text;
using VideoDenoise.Reports;

namespace VideoDenoise.Auditing;

/// <summary>An audit as one HTML page, which has no script and loads nothing.</summary>
internal sealed class AuditPage(AuditResult audit)
{
    private const int PicturedVisibility = 8;

    private const string Style = """
        body { font: 15px/1.45 system-ui, sans-serif; color: #111; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
        h1 { font-size: 1.5rem; overflow-wrap: anywhere } h2 { font-size: 1.15rem; margin-top: 2rem }
        .advice { border-left: 4px solid #0072b2; padding: .4rem 1rem; background: #f2f7fb }
        .plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(11rem, 1fr)); gap: 1rem }
        figure { margin: 0; break-inside: avoid } figcaption { font-weight: 600; font-size: .9rem; text-align: center } text { font-size: 11px }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums } tbody { border-top: 1px solid #bbb; break-inside: avoid }
        th, td { padding: .1rem .6rem; text-align: right } th:first-child, .words { text-align: left } thead th { overflow-wrap: anywhere }
        .off { color: #b00; font-weight: 600 } small { color: #555; font-weight: 400 }
        .pictures th, .pictures td { text-align: center; padding: .2rem } img { width: 128px; image-rendering: pixelated; display: block }
        """;

    private IEnumerable<int> Chains => Enumerable.Range(0, audit.Chains.Count);

    private string Name => Text(Passwords.Hide(audit.Input) is var input && input.Contains("://", StringComparison.Ordinal)
        ? input
        : Path.GetFileName(Path.TrimEndingDirectorySeparator(input)));

    public static byte[] Of(AuditResult audit) => Encoding.UTF8.GetBytes(new AuditPage(audit).Page());

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Each<T>(IEnumerable<T> items, Func<T, string> write) => string.Concat(items.Select(write));

    private static string Image(float[] values, Size size, (float Black, float White) levels, string description)
    {
        using PictureBuffer buffer = new(new(size.Width, size.Height, Layout.Grey));
        float[] shades = Array.ConvertAll(values, value => 255 * (value - levels.Black) / (levels.White - levels.Black));
        for (int y = 0; y < size.Height; y++)
        {
            SampleRows.Write(shades.AsSpan(y * size.Width), buffer.Picture, 0, y);
        }

        return $"<td><img alt=\"{Text(description)}\" src=\"data:image/png;base64,{Convert.ToBase64String(PngEncoder.Compact(buffer.Picture))}\"></td>";
    }

    private static string Cell(Survival survival, Probe probe)
    {
        string more = !double.IsFinite(survival.Kept) ? ""
            : probe.Frequency is null ? $"{AuditText.Percent(survival.Early)}, {AuditText.Percent(survival.Late)}"
            : $"{(int)Math.Round(survival.Lag)}°";
        return $"<td{(Advice.Keeps(survival, probe) ? "" : " class=\"off\"")}>{AuditText.Percent(survival.Kept)} <small>{more}</small></td>";
    }

    private string Page() => $"""
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <title>Audit of {Name}</title>
        <style>{Style}</style>
        <h1>What denoising keeps of {Name}</h1>
        <p>{Text(FormatWords.Describe(audit.Clip.Format))}. {Text(AuditText.Excerpt(audit))} {Text(audit.Damage ?? "")}</p>
        <p class="advice">{Text(Advice.Of(audit))}</p>
        <h2>The share that is kept</h2>
        <p>{Each(Chains, chain => $"{AuditPlot.Key(chain)} {Text(audit.NameOf(chain))} &emsp;")}</p>
        <div class="plots">{Each(audit.Series, series => $"<figure><figcaption>{Label(series)}</figcaption>{AuditPlot.Of(series)}</figure>\n")}</div>
        <h2>Before and after, at visibility {PicturedVisibility}</h2>
        <table class="pictures"><thead><tr><th></th><th>the probe alone</th><th>raw, with it</th>{Headings()}</tr></thead>
        {Each(audit.Probes.Where(result => result is { Probe: { Visibility: PicturedVisibility, Kind: not ProbeKind.Vibration }, Pictures.Count: > 0 }), Pictures)}</table>
        <h2>The figures</h2>
        <p>Each is the percentage that is kept. Beside it stand the percentages that show early and late, or a swing's lag. Red is
        off by over {AuditText.Percent(Advice.Tolerance)}% or {Advice.MostLag}°. A dash means that the scene has too little detail for that probe.</p>
        <table><thead><tr><th>probe</th><th>visibility</th><th>which here is</th>{Headings()}</tr></thead>
        {Each(audit.Series, Rows)}</table>
        <h2>Method</h2>
        <p>Known probes were added to the raw frames, one kind and visibility at a time, and the excerpt was filtered with and without
        them. The figures are of the difference, by a filter that is matched to each probe, against the same with no denoising.
        Visibility is what that filter sees in one frame, over its noise. <em>Early</em> and <em>late</em> are the most that shows
        in any of the three frames before and after. For the diffusing particle the share is that of its diffusion constant, over lags of one to
        four frames, or that of its height where under a quarter is left. Probes bring their own shot noise, as far as the scene shows how
        noise grows with light. A dark one is bright where the scene lacks the light.</p>
        <ul>{Each(audit.Probes.DistinctBy(result => result.Probe.Kind), result => $"<li><b>{result.Probe.Name}</b>: {Tracks.Describe(result.Probe.Kind)}</li>")}</ul>
        <p><small>VideoDenoise {Text(Processing.OurVersion)}: {Text(string.Join("; ", audit.Chains))}</small></p>
        </html>

        """;

    private string Label(ProbeResult[] series) => Text(AuditText.Label(audit, series[0].Probe));

    private string Headings() => Each(Chains, chain => $"<th>{Text(audit.NameOf(chain))}</th>");

    /// <summary>A row's pictures share their levels, but for the probe alone.</summary>
    private string Pictures(ProbeResult result)
    {
        float[] sorted = [.. result.Pictures[1].Order()];
        (float, float) levels = (sorted[sorted.Length / 100], sorted[^(1 + sorted.Length / 500)]);
        return $"<tr><th>{result.Probe.Name}</th>"
            + Image(result.Pictures[0], result.PictureSize, (result.Pictures[0].Min(), result.Pictures[0].Max()), $"the {result.Probe.Name} alone")
            + Image(result.Pictures[1], result.PictureSize, levels, "raw")
            + Each(Chains, chain => Image(result.Pictures[2 + chain], result.PictureSize, levels, audit.NameOf(chain))) + "</tr>\n";
    }

    private string Rows(ProbeResult[] series) => "<tbody>" + Each(series, result =>
        $"<tr><th>{(result == series[0] ? Label(series) : "")}</th><td>{result.Probe.Visibility}</td><td>{AuditText.Figure(result.Height)}"
        + (result.Probe.Kind == ProbeKind.Vibration ? " pixels" : NoiseWords.Unit(audit.Clip.Format))
        + $"</td>{Each(result.Survivals, survival => Cell(survival, result.Probe))}</tr>\n") + "</tbody>";
}
