using OpenCvSharp;
using VideoDenoise.Live;
using static System.FormattableString;

namespace VideoDenoise.Cli.Window;

/// <summary>The text over the picture.</summary>
internal static class Overlay
{
    private const HersheyFonts Font = HersheyFonts.HersheySimplex;
    private const double FontScale = 0.48;
    private const int Line = 20, Baseline = 14, Margin = 8;

    public static void Draw(Mat canvas, Controls controls, LiveStatus status)
    {
        Size size = canvas.Size();
        if (controls.ShowsOverlay)
        {
            Panel(canvas, new(0, 0),
                [Settings(controls), status.Rates, status.StageTimes, Noise(controls.Filter.Noise)]);
            Captions(canvas, controls, size.Height - Line - Margin);
        }

        if (controls.IsRecording)
        {
            Panel(canvas, new(size.Width - 70, 0), ["   REC"]);
            Cv2.Circle(canvas, size.Width - 55, Margin / 2 + Line / 2, 6, Scalar.Red, thickness: -1,
                LineTypes.AntiAlias);
        }

        if (controls.Notice is { } notice)
        {
            Panel(canvas, new(0, size.Height - 2 * (Line + Margin)), [notice]);
        }

        if (controls.ShowsHelp)
        {
            string[] keys = [.. Controls.Help.Select(entry => entry.Keys)],
                actions = [.. Controls.Help.Select(entry => entry.Action)];
            Point corner = new((size.Width - Width(keys) - Width(actions)) / 2, (size.Height - Line * keys.Length) / 2);
            Panel(canvas, corner, keys);
            Panel(canvas, corner + new Point(Width(keys), 0), actions);
        }
    }

    private static string Settings(Controls controls) => string.Join(", ", new[]
    {
        controls.Filter.Chain.Text,
        Invariant($"{controls.Format.Width}x{controls.Format.Height} {controls.Format.BitDepth}-bit"),
        controls.Viewport.OneToOne ? "1:1" : null,
        controls.Stretch.IsOn
            ? Invariant($"levels {controls.Stretch.Black:0} to {controls.Stretch.White:0} stretched")
            : null,
        controls.Paused ? "PAUSED" : null,
        "h for help",
    }.OfType<string>());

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
            Panel(
                canvas, new(
                    0, y),
                        [controls.View switch { View.Cleaned => "cleaned", View.Raw => "raw",
                        _ => $"removed noise, amplified {Painter.RemovedGain} times" }]);
        }
    }

    private static int Width(string[] lines) =>
        lines.Max(line => Cv2.GetTextSize(line, Font, FontScale, 1, out _).Width) + 2 * Margin;

    private static void Panel(Mat canvas, Point corner, string[] lines)
    {
        Rect area = new Rect(corner, new(Width(lines), Line * lines.Length + Margin))
            & new Rect(default, canvas.Size());
        if (area.Width > 0 && area.Height > 0)
        {
            using Mat behind = new(canvas, area);
            behind.ConvertTo(behind, MatType.CV_8U, 0.25);
        }

        for (int i = 0; i < lines.Length; i++)
        {
            Cv2.PutText(canvas, lines[i], corner + new Point(Margin, Margin / 2 + Baseline + i * Line), Font, FontScale,
                Scalar.White, 1, LineTypes.AntiAlias);
        }
    }
}
