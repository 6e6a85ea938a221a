using OpenCvSharp;
using VideoDenoise.Cli.Sheets;
using VideoDenoise.Filters.Metrics;
using VideoDenoise.Filters.Showing;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Cli.Comparing;

/// <summary>Draws one frame's crops, their difference, and PSNR over time.</summary>
/// <param name="frame">The frame to show; the one with the lowest PSNR unless set.</param>
/// <param name="centre">The middle of the crops; where the truth has most detail unless set.</param>
/// <param name="workers">Idle between two frames.</param>
internal sealed class ComparisonPicture(long? frame, Point? centre, StripeWorkers workers) : IDisposable
{
    private const int TileSize = 384;
    private const int CropSize = TileSize / 3;
    private const int Amplification = 4;

    private readonly Mat _difference = new();
    private Mat? _truth, _result;
    private string _levels = "";
    private int? _shown;

    /// <summary>Keeps the pair that was scored last, if it is the one to show so far.</summary>
    public void Consider(Comparison soFar, Func<(ScaledPicture Truth, ScaledPicture Result)> toCommonScale)
    {
        int last = soFar.Frames.Count - 1;
        bool isWorst = _shown is not { } worst || soFar.Frames[last].Mse > soFar.Frames[worst].Mse;
        if (frame is null ? isWorst : frame == last)
        {
            Crops.Check(centre, soFar.Width, soFar.Height);
            (ScaledPicture truth, ScaledPicture result) = toCommonScale();
            Keep(truth, result);
            _shown = last;
        }
    }

    public byte[] ToPng(Comparison comparison)
    {
        int shown = _shown ?? throw new UsageException(
            $"The clips end before frame {frame}. Give --frame from 0 to {comparison.Frames.Count - 1}.");
        Rect crop = Crops.Choose(_truth!, new(CropSize, CropSize), centre);
        int zoom = TileSize / Math.Max(crop.Width, crop.Height);
        string which = frame is null && comparison.Frames.Count > 1 ? ", the one with the lowest PSNR" : "";

        using Sheet sheet =
            new(columns: 3, $"Frame {shown}{which}. {Crops.Describe(crop)}, zoomed {zoom}x.{_levels}");
        sheet.Add(Shades.Show(_truth!, crop, zoom), "truth", "");
        sheet.Add(Shades.Show(_result!, crop, zoom), "result",
            "This frame: " + Describe(comparison.Frames[shown], comparison.Peak));
        sheet.Add(Shades.Show(_difference, crop, zoom), "result - truth",
            $"Amplified {Amplification}x; grey is no difference");
        if (comparison.Frames.Count > 1)
        {
            double[] psnr = [.. comparison.Frames.Select(score => score.Psnr(comparison.Peak))];
            string title = "PSNR in dB, frame by frame. Overall: " + Describe(comparison.Overall, comparison.Peak);
            sheet.Footer = (PsnrPlot.Draw(psnr, shown, sheet.InnerWidth), title);
        }

        return sheet.ToPng();
    }

    public void Dispose()
    {
        _truth?.Dispose();
        _result?.Dispose();
        _difference.Dispose();
    }

    // Both are shown under the truth's levels. The difference is of the samples, so none is lost where they clip.
    private void Keep(ScaledPicture truth, ScaledPicture result)
    {
        Levels levels = LightSamples.LevelsToView(truth.Picture);
        double toResult = truth.Gain / result.Gain;
        Look resultLook = new(new(levels.Low * toResult, levels.High * toResult));
        _levels = Shades.Describe(levels, truth.Picture.Format);
        _truth?.Dispose();
        _truth = Shades.Of(truth.Picture, truth.Picture.Format, new(levels), workers);
        _result?.Dispose();
        _result = Shades.Of(result.Picture, result.Picture.Format, resultLook, workers);

        using Mat truthSamples = new(), resultSamples = new();
        Mats.Merge(truth.Picture, truthSamples);
        Mats.Merge(result.Picture, resultSamples);
        double gain = Amplification * byte.MaxValue / levels.Span;
        Cv2.AddWeighted(resultSamples, gain / toResult, truthSamples, -gain, 127.5, _difference, MatType.CV_8U);
    }

    private static string Describe(Score score, double peak) =>
        $"{ComparisonText.Number(score.Psnr(peak), "F2")} dB, SSIM {ComparisonText.Number(score.Ssim, "F4")}";
}
