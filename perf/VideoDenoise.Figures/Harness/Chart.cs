using ScottPlot;
using ScottPlot.TickGenerators;

namespace VideoDenoise.Figures.Harness;

internal enum Family { Auto, Papers, Ffmpeg }

/// <summary>A filter's rate, and its PSNR under each kind of noise.</summary>
internal sealed record Contender(string Name, Family Family, double Fps, Dictionary<string, double> Psnr)
{
    public double MeanPsnr => Psnr.Values.Average();
}

/// <summary>Draws quality against frames per second, in panels side by side.</summary>
internal static class Chart
{
    private const int PanelWidth = 860, Height = 720, FontSize = 16;
    private const float Gap = 10;

    private static readonly PixelPadding Margins = new(left: 80, right: 20, bottom: 70, top: 50);

    private static readonly (Family Family, string Legend, Color Colour, MarkerShape Shape, float Size)[] Styles =
    [
        (Family.Auto, "VideoDenoise auto, no tuning", new("#0b62c4"), MarkerShape.FilledCircle, 16),
        (Family.Papers, "VideoDenoise's other filters, no tuning", new("#12866b"), MarkerShape.OpenCircle, 10),
        (Family.Ffmpeg, "FFmpeg, tuned to each clip's truth", new("#c4500b"), MarkerShape.FilledSquare, 11),
    ];

    // The corner of a label that lies next to its point, and which way it is moved off; in order of preference.
    private static readonly (Alignment Corner, int X, int Y)[] Sides =
    [
        (Alignment.MiddleLeft, 1, 0), (Alignment.MiddleRight, -1, 0), (Alignment.LowerCenter, 0, -1),
        (Alignment.UpperCenter, 0, 1),
        (Alignment.LowerLeft, 1, -1), (Alignment.UpperLeft, 1, 1), (Alignment.LowerRight, -1, -1),
        (Alignment.UpperRight, -1, 1),
    ];

    public static void Save(string path, Contender[] all, params (string Title, Func<Contender, double> Psnr)[] panels)
    {
        Fonts.Default = "DejaVu Sans";
        Multiplot chart = new() { Layout = new ScottPlot.MultiplotLayouts.Columns() };
        chart.AddPlots(panels.Length);
        for (int i = 0; i < panels.Length; i++)
        {
            Draw(chart.GetPlot(i), all, panels[i].Title, panels[i].Psnr);
        }

        chart.GetPlot(0).ShowLegend(Alignment.LowerLeft).FontSize = FontSize;
        chart.SavePng(path, panels.Length * PanelWidth, Height);
    }

    private static void Draw(Plot plot, Contender[] all, string title, Func<Contender, double> psnr)
    {
        Coordinates At(Contender one) => new(Math.Log10(one.Fps), psnr(one));
        foreach (var style in Styles)
        {
            var points =
                plot.Add.Scatter(all.Where(one => one.Family == style.Family).Select(At).ToArray(), style.Colour);
            points.LegendText = style.Legend;
            points.MarkerShape = style.Shape;
            points.MarkerSize = style.Size;
            points.MarkerLineWidth = 2;
            points.LineWidth = 0;
        }

        double[] rates = [0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000];
        plot.Axes.Bottom.TickGenerator =
            new NumericManual([.. rates.Select(rate => Math.Log10(rate))], [.. rates.Select(rate => $"{rate}")]);
        plot.Axes.Left.TickGenerator = new NumericFixedInterval(1);
        plot.Axes.SetLimits(all.Min(one => At(one).X) - 0.2, all.Max(one => At(one).X) + 0.4, all.Min(psnr) - 1,
            all.Max(psnr) + 1);
        plot.Axes.Bottom.TickLabelStyle.FontSize = plot.Axes.Left.TickLabelStyle.FontSize = FontSize;
        plot.Title(title, FontSize + 4);
        plot.XLabel($"frames per second at 1080p, {Environment.ProcessorCount} cores", FontSize);
        plot.YLabel("PSNR, dB", FontSize);
        plot.Layout.Fixed(Margins);
        plot.HideLegend();
        plot.RenderInMemory(PanelWidth, Height);
        Label(plot, all, At);
    }

    // Each label takes the side of its point on which it covers least.
    private static void Label(Plot plot, Contender[] all, Func<Contender, Coordinates> at)
    {
        PixelRect inside = plot.LastRender.DataRect;
        List<PixelRect> taken = [.. all.Select(one => new PixelRect(plot.GetPixel(at(one)), radius: Gap / 2))];
        using Paint paint = Paint.NewDisposablePaint();
        foreach (Contender one in all)
        {
            var label = plot.Add.Text(one.Name.Replace(":preset=", " "), at(one));
            label.LabelFontSize = FontSize;
            label.LabelBold = one.Family == Family.Auto;
            label.LabelFontColor = Styles.Single(style => style.Family == one.Family).Colour;
            Pixel point = plot.GetPixel(at(one));
            float width = label.LabelStyle.Measure(label.LabelText, paint).Width;
            PixelRect Box((Alignment, int X, int Y) side)
            {
                (float x, float y) = (point.X + side.X * (Gap + width / 2), point.Y + side.Y * (Gap + FontSize / 2));
                return new(left: x - width / 2, right: x + width / 2, bottom: y + FontSize / 2, top: y - FontSize / 2);
            }

            float Clash(PixelRect box) =>
                taken.Sum(other => Overlap(box, other)) + width * FontSize - Overlap(box, inside);
            var best = Sides.MinBy(side => Math.Round(Clash(Box(side))));
            (label.LabelAlignment, label.OffsetX, label.OffsetY) = (best.Corner, best.X * Gap, best.Y * Gap);
            taken.Add(Box(best));
        }
    }

    private static float Overlap(PixelRect a, PixelRect b) =>
        Math.Max(0, Math.Min(a.Right, b.Right) - Math.Max(a.Left, b.Left))
            * Math.Max(0, Math.Min(a.Bottom, b.Bottom) - Math.Max(a.Top, b.Top));
}
