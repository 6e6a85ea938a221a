using OpenCvSharp;

namespace VideoDenoise.Formats.Imaging;

/// <summary>
/// Interpolates a clip's Bayer mosaics to RGB at the same depth. Measured samples keep their values: there is no white
/// balance.
/// </summary>
internal sealed class Demosaicer(FrameFormat format) : IDisposable
{
    // OpenCV only copies its outermost pixels from their neighbours, so it is given a mirrored margin of one whole
    // cell.
    private const int Margin = 2;

    private readonly Mat _mosaic = new();
    private readonly Mat _padded = new();
    private readonly Mat _colour = new();

    // OpenCV names a pattern after the second and third pixels of its second row.
    private readonly ColorConversionCodes _code = format.Pattern switch
    {
        BayerPattern.Rggb => ColorConversionCodes.BayerBG2BGR,
        BayerPattern.Grbg => ColorConversionCodes.BayerGB2BGR,
        BayerPattern.Gbrg => ColorConversionCodes.BayerGR2BGR,
        _ => ColorConversionCodes.BayerRG2BGR,
    };

    public FrameFormat RgbFormat { get; } = format with { Layout = Layout.Rgb, Pattern = default };

    /// <summary>Fills <paramref name="rgb"/>, a picture of <see cref="RgbFormat"/>.</summary>
    public void ToRgb(Picture mosaic, Picture rgb)
    {
        Mats.Merge(mosaic, _mosaic);
        Cv2.CopyMakeBorder(_mosaic, _padded, Margin, Margin, Margin, Margin, BorderTypes.Reflect101);
        Cv2.CvtColor(_padded, _colour, _code);
        using Mat inside = new(_colour, new Rect(Margin, Margin, format.Width, format.Height));
        Mats.Split(inside, rgb);
    }

    public void Dispose()
    {
        _mosaic.Dispose();
        _padded.Dispose();
        _colour.Dispose();
    }
}
