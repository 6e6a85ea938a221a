using OpenCvSharp;

namespace VideoDenoise.Formats.Imaging;

/// <summary>Turns a clip's pictures, of any layout, into matrices to look at. Alpha is left out.</summary>
internal sealed class MatConverter(FrameFormat format) : IDisposable
{
    private readonly RgbConverter _rgb = new(format);

    /// <summary>
    /// Fills <paramref name="mat"/> with grey or BGR samples at their own depth: 12 bits end at 4095.
    /// </summary>
    public void ToMat(Picture picture, Mat mat)
    {
        Picture colour = _rgb.Convert(picture);
        Mats.Merge(format.HasAlpha ? WithoutAlpha(colour) : colour, mat);
    }

    public void Dispose() => _rgb.Dispose();

    private static Picture WithoutAlpha(Picture picture) =>
        new(picture.Format with { HasAlpha = false }, picture[0], picture[1], picture[2]);
}
