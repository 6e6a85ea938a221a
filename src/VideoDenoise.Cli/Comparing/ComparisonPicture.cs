using System.Drawing;
using System.Runtime.CompilerServices;
using VideoDenoise.Cli.Sheets;
using VideoDenoise.Filters.Metrics;
using VideoDenoise.Filters.Showing;
using VideoDenoise.Filters.Simd;
using VideoDenoise.Filters.Stripes;

namespace VideoDenoise.Cli.Comparing;

/// <summary>Draws one frame's crops, their difference, and PSNR over time.</summary>
/// <param name="frame">The frame to show; the one with the lowest PSNR unless set.</param>
/// <param name="centre">The middle of the crops; where the truth has most detail unless set.</param>
/// <param name="workers">Idle between two frames.</param>
internal sealed class ComparisonPicture(long? frame, Point? centre, StripeWorkers workers)
{
    private const int TileSize = 384;
    private const int CropSize = TileSize / 3;
    private const int Amplification = 4;

    private Canvas? _truth, _result, _difference;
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
        Rectangle crop = Crops.Choose(_truth!, new(CropSize, CropSize), centre);
        int zoom = TileSize / Math.Max(crop.Width, crop.Height);
        string which = frame is null && comparison.Frames.Count > 1 ? ", the one with the lowest PSNR" : "";

        Sheet sheet = new(columns: 3, $"Frame {shown}{which}. {Crops.Describe(crop)}, zoomed {zoom}x.{_levels}");
        sheet.Add(_truth!.Zoomed(crop, zoom), "truth", "");
        sheet.Add(_result!.Zoomed(crop, zoom), "result",
            "This frame: " + Describe(comparison.Frames[shown], comparison.Peak));
        sheet.Add(_difference!.Zoomed(crop, zoom), "result - truth",
            $"Amplified {Amplification}x; grey is no difference");
        if (comparison.Frames.Count > 1)
        {
            double[] psnr = [.. comparison.Frames.Select(score => score.Psnr(comparison.Peak))];
            string title = "PSNR in dB, frame by frame. Overall: " + Describe(comparison.Overall, comparison.Peak);
            sheet.Footer = (PsnrPlot.Draw(psnr, shown, sheet.InnerWidth), title);
        }

        return sheet.ToPng();
    }

    // Both are shown under the truth's levels. The difference is of the samples, so none is lost where they clip.
    private void Keep(ScaledPicture truth, ScaledPicture result)
    {
        Levels levels = LightSamples.LevelsToView(truth.Picture);
        double toResult = truth.Gain / result.Gain;
        Look resultLook = new(new(levels.Low * toResult, levels.High * toResult));
        _levels = Shades.Describe(levels, truth.Picture.Format);
        _truth = Shades.Of(truth.Picture, truth.Picture.Format, new(levels), workers);
        _result = Shades.Of(result.Picture, result.Picture.Format, resultLook, workers);

        float gain = (float)(Amplification * byte.MaxValue / levels.Span);
        _difference = Difference(truth.Picture, gain, result.Picture, (float)(gain / toResult));
    }

    [MethodImpl(Jit.Hot)]
    private static Canvas Difference(Picture truth, float truthGain, Picture result, float resultGain)
    {
        const float Grey = 128;
        Canvas difference = new(truth.Format.Width, truth.Format.Height);
        float[] truths = new float[difference.Width], results = new float[difference.Width];
        for (int plane = 0; plane < Canvas.Planes; plane++)
        {
            for (int y = 0; y < difference.Height; y++)
            {
                SampleRows.Read(truth, plane, y, truths);
                SampleRows.Read(result, plane, y, results);
                Span<byte> row = difference.Row(plane, y);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] = (byte)Math.Clamp(
                        (int)(Grey + (results[x] * resultGain - truths[x] * truthGain)), 0, byte.MaxValue);
                }
            }
        }

        return difference;
    }

    private static string Describe(Score score, double peak) =>
        $"{ComparisonText.Number(score.Psnr(peak), "F2")} dB, SSIM {ComparisonText.Number(score.Ssim, "F4")}";
}
