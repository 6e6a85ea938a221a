using System.Numerics;

namespace VideoDenoise.Cli.Sheets;

/// <summary>
/// PSNR against the frame's number, for two frames or more. A frame with no error lies on a line of its own at the top.
/// </summary>
internal static class PsnrPlot
{
    private const int Height = 240;
    private const int LeftMargin = 56;
    private const int RightMargin = 32;
    private const int TopMargin = 14;
    private const int BottomMargin = 28;

    public static Canvas Draw(double[] psnr, int marked, int width)
    {
        double[] finite = [.. psnr.Where(double.IsFinite)];
        double least = finite.DefaultIfEmpty().Min(), most = finite.DefaultIfEmpty().Max();
        double step = Step(Math.Max(most - least, 0.4), 4);
        int lowest = (int)Math.Floor(least / step), highest = Math.Max((int)Math.Ceiling(most / step), lowest + 1);
        int topLine = highest + (finite.Length < psnr.Length ? 1 : 0);

        double across = width - LeftMargin - RightMargin, down = Height - TopMargin - BottomMargin;
        int X(int frame) => LeftMargin + (int)(across * frame / (psnr.Length - 1));
        int Y(double steps) => TopMargin + (int)(down * (topLine - Math.Min(steps, topLine)) / (topLine - lowest));

        var plot = Canvas.Filled(width, Height, Ink.Paper);
        for (int line = finite.Length == 0 ? topLine : lowest; line <= topLine; line++)
        {
            plot.Fill(new(LeftMargin, Y(line), (int)across + 1, 1), Ink.Rule);
            string label = line > highest ? "inf" : FormattableString.Invariant($"{line * step:0.#}");
            Ink.Write(plot, label, 0, Y(line) - Ink.LineHeight / 2, Ink.Faint);
        }

        for (int frame = 0, every = (int)Math.Max(Step(psnr.Length, 10), 1); frame < psnr.Length; frame += every)
        {
            plot.Fill(new(X(frame), TopMargin, 1, (int)down + 1), Ink.Rule);
            Ink.Write(plot, $"{frame}", X(frame) - Ink.WidthOf($"{frame}") / 2, Height - Ink.LineHeight, Ink.Faint);
        }

        Vector2[] curve = [.. psnr.Select((value, frame) => new Vector2(X(frame), Y(value / step)))];
        foreach ((Vector2 from, Vector2 to) in curve.Zip(curve.Skip(1)))
        {
            plot.Line(from, to, thickness: 2, Ink.Accent);
        }

        plot.Line(curve[marked], curve[marked], thickness: 10, Ink.Strong);
        return plot;
    }

    // The least of 1, 2 and 5 times a power of ten that covers the range in so many steps.
    private static double Step(double range, int steps)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(range / steps)));
        return unit * ((int[])[1, 2, 5, 10]).First(multiple => multiple == 10 || unit * multiple * steps >= range);
    }
}
