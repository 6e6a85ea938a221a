using OpenCvSharp;
using VideoDenoise.Cli.Sheets;
using VideoDenoise.Filters.Metrics;

namespace VideoDenoise.Cli.Comparing;

/// <summary>Draws one frame's crops, their difference, and PSNR over time.</summary>
/// <param name="frame">The frame to show; the one with the lowest PSNR unless set.</param>
/// <param name="centre">The middle of the crops; where the truth has most detail unless set.</param>
internal sealed class ComparisonPicture(long? frame, Point? centre) : IDisposable
{
    private const int TileSize = 384;
    private const int CropSize = TileSize / 3;
    private const int Amplification = 4;

    private readonly Mat _truth = new();
    private readonly Mat _result = new();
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
            Shades.Read(truth.Picture, soFar.Peak / truth.Gain, _truth);
            Shades.Read(result.Picture, soFar.Peak / result.Gain, _result);
            _shown = last;
        }
    }

    public byte[] ToPng(Comparison comparison)
    {
        int shown = _shown ?? throw new UsageException(
            $"The clips end before frame {frame}. Give --frame from 0 to {comparison.Frames.Count - 1}.");
        Rect crop = Crops.Choose(_truth, new(CropSize, CropSize), centre);
        int zoom = TileSize / Math.Max(crop.Width, crop.Height);
        int gain = Shades.Brightening(_truth);
        string which = frame is null && comparison.Frames.Count > 1 ? ", the one with the lowest PSNR" : "";

        using Mat difference = new();
        Cv2.AddWeighted(_result, Amplification * gain, _truth, -Amplification * gain, 0.5, difference);
        using Sheet sheet =
            new(columns: 3, $"Frame {shown}{which}. {Crops.Describe(crop)}, zoomed {zoom}x.{Shades.Describe(gain)}");
        sheet.Add(Shades.Show(_truth, crop, gain, zoom), "truth", "");
        sheet.Add(Shades.Show(_result, crop, gain, zoom), "result",
            "This frame: " + Describe(comparison.Frames[shown], comparison.Peak));
        sheet.Add(Shades.Show(difference, crop, 1, zoom), "result - truth",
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
        _truth.Dispose();
        _result.Dispose();
    }

    private static string Describe(Score score, double peak) =>
        $"{ComparisonText.Number(score.Psnr(peak), "F2")} dB, SSIM {ComparisonText.Number(score.Ssim, "F4")}";
}
