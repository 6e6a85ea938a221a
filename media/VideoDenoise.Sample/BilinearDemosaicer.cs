using OpenCvSharp;
using VideoDenoise.Filters.Pictures;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Sample;

/// <summary>Interpolates RGGB mosaics as a cheap camera does, which smears their noise.</summary>
internal sealed class BilinearDemosaicer(FrameFormat format) : IDisposable
{
    // OpenCV only copies its outermost pixels from their neighbours, so it gets a mirrored margin of one cell.
    private const int Margin = 2;

    private readonly Mat _mosaic = new();
    private readonly Mat _padded = new();
    private readonly Mat _colour = new();

    public FrameFormat RgbFormat { get; } = format with { Layout = Layout.Rgb, Pattern = default };

    /// <summary>Fills <paramref name="rgb"/>, a picture of <see cref="RgbFormat"/>.</summary>
    public void ToRgb(Picture mosaic, Picture rgb)
    {
        Mats.Merge(mosaic, _mosaic);
        Cv2.CopyMakeBorder(_mosaic, _padded, Margin, Margin, Margin, Margin, BorderTypes.Reflect101);

        // OpenCV names a pattern after the second and third pixels of its second row.
        Cv2.CvtColor(_padded, _colour, ColorConversionCodes.BayerBG2BGR);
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
