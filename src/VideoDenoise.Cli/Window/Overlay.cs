using OpenCvSharp;
using VideoDenoise.Live;
using VideoDenoise.Live.Triggering;
using static System.FormattableString;

namespace VideoDenoise.Cli.Window;

/// <summary>The text over the picture.</summary>
internal static class Overlay
{
    private const HersheyFonts Font = HersheyFonts.HersheySimplex;
    private const double FontScale = 0.48;
    private const int Line = 20, Baseline = 14, Margin = 8, BadgeWidth = 110, MostNotices = 3;
    private const int HistogramWidth = LevelCounts.Bins + 2 * Margin;

    private static readonly TimeSpan NoticeTime = TimeSpan.FromSeconds(5);

    public static void Draw(Mat canvas, Controls controls, ShownFrame? shown, LevelCounts levels)
    {
        LiveSession session = controls.Session;
        LiveStatus status = session.Meter.Status;
        Size size = canvas.Size();
        if (controls.ShowsOverlay)
        {
            IEnumerable<string> settings = Wrap(Settings(controls, shown), size.Width - BadgeWidth);
            string[] lines = [.. settings, status.Rates, status.StageTimes, Noise(shown?.By.Noise)];
            Panel(canvas, new(0, 0), session.Exposure.ToString() is { Length: > 0 } exposure ? [.. lines, exposure] : lines);
            Captions(canvas, controls, size.Height - Line - Margin);
        }

        if (controls.ShowsOverlay && controls.ShowsHistogram)
        {
            Histogram(canvas, levels);
        }

        if (Badge(session) is var (word, colour))
        {
            Point corner = new(size.Width - Width([$"   {word}"]), 0);
            Panel(canvas, corner, [$"   {word}"]);
            Cv2.Circle(canvas, corner + new Point(15, Margin / 2 + Line / 2), 6, colour, thickness: -1, LineTypes.AntiAlias);
        }

        string[] notices = [.. session.Notices.Last.TakeLast(MostNotices)
            .Where(notice => notice.Age < NoticeTime).Select(notice => notice.Text)];
        if (notices.Length > 0)
        {
            string[] lines = [.. notices.SelectMany(notice => Wrap(notice, size.Width - HistogramWidth))];
            Panel(canvas, new(0, size.Height - (lines.Length + 1) * Line - 2 * Margin), lines);
        }

        if (controls.ShowsHelp)
        {
            string[] keys = [.. controls.Help.Select(entry => entry.Keys)],
                actions = [.. controls.Help.Select(entry => entry.Action)];
            Point corner = new((size.Width - Width(keys) - Width(actions)) / 2, (size.Height - Line * keys.Length) / 2);
            Panel(canvas, corner, keys);
            Panel(canvas, corner + new Point(Width(keys), 0), actions);
        }
    }

    private static (string, Scalar)? Badge(LiveSession session) => session.Ring.State switch
    {
        RingState.Armed => ("ARMED", Scalar.LimeGreen),
        RingState.Writing => ("WRITING", Scalar.Orange),
        RingState.Off when session.Takes.Current is null => null,
        _ => ("REC", Scalar.Red),
    };

    // The label is that of the picture, which may be older than the last key.
    private static string Settings(Controls controls, ShownFrame? shown)
    {
        LiveSession session = controls.Session;
        var plan = shown?.By.Plan ?? session.Filter.Plan;
        return string.Join(", ", new[]
        {
            plan.Filters.Text,
            Invariant($"{controls.Format.Width}x{controls.Format.Height} {controls.Format.BitDepth}-bit"),
            controls.Viewport.OneToOne ? "1:1" : null,
            controls.Stretch.IsOn
                ? Invariant($"levels {controls.Stretch.Black:0} to {controls.Stretch.White:0} stretched")
                : null,
            session.Dark.IsTaking ? "TAKING DARK FRAMES" : plan.Calibration.Dark is null ? null : "dark subtracted",
            session.HasEnded ? $"END OF CLIP at frame {shown?.Raw.Index}"
                : session.IsPaused ? $"PAUSED at frame {shown?.Raw.Index}"
                : null,
            ReferenceEquals(plan, session.Filter.Plan) ? null : "FILTERING AGAIN",
            "h for help",
        }.OfType<string>());
    }

    private static string Noise(MeasuredNoise? noise) => noise is null
        ? "noise is not measured by this filter"
        : Invariant(
            $"noise {noise.Sigma:0.0} levels, {100 * noise.ImpulseShare:0.0}% impulses, {noise.HotPixels} hot pixels");

    private static void Captions(Mat canvas, Controls controls, int y)
    {
        if (controls.View == View.Split)
        {
            int divider = controls.Viewport.Target.X + (int)(controls.Divider * controls.Viewport.Target.Width);
            Panel(canvas, new(divider - Width(["raw"]), y), ["raw"]);
            Panel(canvas, new(divider + 1, y), ["cleaned"]);
        }
        else
        {
            string caption = controls.View switch
            {
                View.Cleaned => "cleaned",
                View.Raw => "raw",
                _ => $"removed noise, amplified {Painter.RemovedGain} times",
            };
            Panel(canvas, new(0, y), [caption]);
        }
    }

    // Heights are logarithmic, so that a few bright particles show beside the background.
    private static void Histogram(Mat canvas, LevelCounts levels)
    {
        const int Tall = 48;
        Size size = new(HistogramWidth, Tall + Line + 2 * Margin);
        Point corner = new(canvas.Width - size.Width, canvas.Height - size.Height);
        Shade(canvas, new(corner, size));
        double scale = Tall / Math.Log(2 + levels.Counts.Max());
        for (int bin = 0; bin < LevelCounts.Bins; bin++)
        {
            Point foot = corner + new Point(Margin + bin, Margin + Tall);
            int height = (int)Math.Ceiling(scale * Math.Log(1 + levels.Counts[bin]));
            Cv2.Line(canvas, foot, foot - new Point(0, height), Scalar.LightGray);
        }

        string shares = $"{Percent(levels.BlackShare)} black, {Percent(levels.ClippedShare)} clipped";
        Scalar colour = levels.ClippedShare > 0 ? Scalar.Orange : Scalar.White;
        Write(canvas, corner + new Point(0, Margin + Tall), shares, colour);
    }

    private static string Percent(double share) =>
        share is > 0 and < 0.0001 ? "<0.01%" : Invariant($"{100 * share:0.##}%");

    private static IEnumerable<string> Wrap(string text, int room)
    {
        string line = "";
        foreach (string word in text.Split(' '))
        {
            if (line != "" && Width([line + word]) > room)
            {
                yield return line;
                line = "";
            }

            line += word + " ";
        }

        yield return line;
    }

    private static int Width(string[] lines) =>
        lines.Max(line => Cv2.GetTextSize(line, Font, FontScale, 1, out _).Width) + 2 * Margin;

    private static void Panel(Mat canvas, Point corner, string[] lines)
    {
        Shade(canvas, new(corner, new(Width(lines), Line * lines.Length + Margin)));
        for (int i = 0; i < lines.Length; i++)
        {
            Write(canvas, corner + new Point(0, i * Line), lines[i], Scalar.White);
        }
    }

    private static void Shade(Mat canvas, Rect area)
    {
        area &= new Rect(default, canvas.Size());
        if (area.Width > 0 && area.Height > 0)
        {
            using Mat behind = new(canvas, area);
            behind.ConvertTo(behind, MatType.CV_8U, 0.25);
        }
    }

    private static void Write(Mat canvas, Point corner, string text, Scalar colour) => Cv2.PutText(canvas, text.Replace('µ', 'u'),
        corner + new Point(Margin, Margin / 2 + Baseline), Font, FontScale, colour, 1, LineTypes.AntiAlias);
}
