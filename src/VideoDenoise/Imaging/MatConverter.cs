using OpenCvSharp;

namespace VideoDenoise.Imaging;

/// <summary>Turns a clip's pictures, of any layout, into matrices to look at. Alpha is left out.</summary>
internal sealed class MatConverter(FrameFormat format) : IDisposable
{
    private readonly RgbConverter _rgb = new(format);
    private readonly Mat _samples = new();

    /// <summary>Fills <paramref name="mat"/> with grey or BGR samples at their own depth: 12 bits end at 4095.</summary>
    public void ToMat(Picture picture, Mat mat)
    {
        Picture colour = _rgb.Convert(picture);
        Mats.Merge(format.HasAlpha ? WithoutAlpha(colour) : colour, mat);
    }

    /// <summary>Fills <paramref name="bgr"/> with three 8-bit channels, on which the clip's white is 255 times <paramref name="gain"/>.</summary>
    public void ToDisplay(Picture picture, Mat bgr, double gain = 1)
    {
        int shift = format.BitDepth - 8;
        (int black, int white) = _rgb.Format.LimitedRange ? (16 << shift, 235 << shift) : (0, format.MaxValue);
        double scale = gain * byte.MaxValue / (white - black);
        ToMat(picture, _samples);
        _samples.ConvertTo(bgr, MatType.CV_8U, scale, -black * scale);
        if (bgr.Channels() == 1)
        {
            Cv2.CvtColor(bgr, bgr, ColorConversionCodes.GRAY2BGR);
        }
    }

    public void Dispose()
    {
        _rgb.Dispose();
        _samples.Dispose();
    }

    private static Picture WithoutAlpha(Picture picture) => new(picture.Format with { HasAlpha = false }, picture[0], picture[1], picture[2]);
}
