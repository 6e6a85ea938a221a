using VideoDenoise.Filters.Colour;

namespace VideoDenoise.Formats.Imaging;

/// <summary>Turns a clip's YUV or Bayer pictures into RGB of the same depth. Grey and RGB pass as they are.</summary>
internal sealed class RgbConverter : IDisposable
{
    private readonly Demosaicer? _demosaicer;
    private readonly PictureBuffer? _rgb;

    public RgbConverter(FrameFormat format)
    {
        if (format.Layout == Layout.Bayer)
        {
            OpenCvLibrary.Require();
            _demosaicer = new(format);
        }

        Format = _demosaicer?.RgbFormat ?? (format.Layout == Layout.Yuv ? Yuv.RgbFormat(format) : format);
        _rgb = Format.Layout == format.Layout ? null : new(Format);
    }

    /// <summary>The format of what <see cref="Convert"/> gives.</summary>
    public FrameFormat Format { get; }

    /// <summary>The result is only to be read, and lasts until the next call.</summary>
    public Picture Convert(Picture picture)
    {
        if (_rgb is null)
        {
            return picture;
        }

        if (_demosaicer is null)
        {
            Yuv.ToRgb(picture, _rgb.Picture);
        }
        else
        {
            _demosaicer.ToRgb(picture, _rgb.Picture);
        }

        return _rgb.Picture;
    }

    public void Dispose()
    {
        _demosaicer?.Dispose();
        _rgb?.Dispose();
    }
}
