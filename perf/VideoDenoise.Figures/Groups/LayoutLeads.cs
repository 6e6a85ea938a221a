using VideoDenoise.Filters.Colour;

namespace VideoDenoise.Figures.Groups;

/// <summary>
/// The board is RGB, and most high-speed cameras are not. FFmpeg is given each plane as a grey clip, since it knows no
/// mosaic.
/// </summary>
internal sealed class LayoutLeads : IFigureGroup
{
    private static readonly string[] Noises = ["gaussian:sigma=10", "gaussian:sigma=25", "mixed:level=10"];

    public string Name => "layouts";

    public string Title => "`auto`'s lead on grey, Bayer and 4:2:0";

    public bool IsSlow => true;

    public string Needs(Bench bench) => bench.Board.PeersPath;

    public IEnumerable<Figure> Measure(Bench bench)
    {
        (string Name, Func<Reel, Reel> Convert)[] layouts =
            [("grey", rgb => Planes(ToYuv(rgb))[0]), ("Bayer", ToMosaic), ("4:2:0", ToYuv)];
        bench.Tables.Add(["dB over FFmpeg's best", .. Noises.Select(noise => $"`{noise}`")],
            layouts.Select(layout => (string[])
            [layout.Name,
                .. Noises.Select(noise => Leads(bench, [.. bench.Board.Truths.Select(layout.Convert)], noise))]));
        return [];
    }

    private static string Leads(Bench bench, Reel[] truths, string noise)
    {
        double[] leads = [.. truths.Select((truth, seed) =>
        {
            Reel noisy = truth.Noisy(noise, seed);
            return noisy.Filtered("auto").Psnr(truth)
                - new FfmpegTuner(bench, Planes(noisy), Planes(truth))
                    .BestPsnr(withMedian: noise.StartsWith("mixed", StringComparison.Ordinal));
        })];
        return $"{leads.Average():+0.00;-0.00} (least {leads.Min():+0.00;-0.00})";
    }

    private static Reel ToYuv(Reel rgb)
    {
        FrameFormat format = rgb.Format with { Layout = Layout.Yuv, ChromaShiftX = 1, ChromaShiftY = 1 };
        using PictureBuffer source = new(rgb.Format), target = new(format);
        return rgb.Map(format, frame =>
        {
            frame.CopyTo(source.Bytes);
            Yuv.FromRgb(source.Picture, target.Picture);
            return target.Bytes.ToArray();
        });
    }

    private static Reel ToMosaic(Reel rgb)
    {
        (int width, int area) = (rgb.Format.Width, rgb.Format.Width * rgb.Format.Height);
        return rgb.Map(rgb.Format with { Layout = Layout.Bayer },
            frame => Enumerable.Range(0, area).Select(i => frame[(i % width % 2 + i / width % 2) * area + i]));
    }

    private static Reel[] Planes(Reel reel)
    {
        FrameFormat format = reel.Format;
        return format.Layout == Layout.Bayer
            ? [.. Enumerable.Range(0, 4).Select(site => reel.Map(
                new(format.Width / 2, format.Height / 2, Layout.Grey), frame =>
                    frame.Where((_, i) => i % format.Width % 2 + i / format.Width % 2 * 2 == site)))]
            : [.. Enumerable.Range(0, format.PlaneCount).Select(plane => reel.Map(
                new(format.PlaneWidth(plane), format.PlaneHeight(plane), Layout.Grey), frame =>
                    frame[(int)format.PlaneOffset(plane)..(int)format.PlaneOffset(plane + 1)]))];
    }
}
