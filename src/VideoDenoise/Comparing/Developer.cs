using VideoDenoise.Imaging;

namespace VideoDenoise.Comparing;

/// <summary>Shows a clip's pictures as full-range RGB at their own depth, without alpha. Grey is three equal channels.</summary>
internal sealed class Developer(FrameFormat format) : IDisposable
{
    private readonly PictureBuffer _rgb = new(new(format.Width, format.Height, Layout.Rgb, format.BitDepth));
    private readonly Demosaicer? _demosaicer = format.Layout == Layout.Bayer ? new(format) : null;

    /// <summary>A view that lasts until the next call, and no longer than <paramref name="stored"/>.</summary>
    public Picture ToRgb(Picture stored)
    {
        Picture rgb = _rgb.Picture;
        switch (format.Layout)
        {
            case Layout.Rgb:
                return new(rgb.Format, stored[0], stored[1], stored[2]);
            case Layout.Grey:
                Plane grey = format.LimitedRange ? Expand(stored) : stored[0];
                return new(rgb.Format, grey, grey, grey);
            case Layout.Yuv:
                Yuv.ToRgb(new(format, stored[0], stored[1], stored[2], stored[3]), rgb);
                return rgb;
            default:
                _demosaicer!.ToRgb(stored, rgb);
                return rgb;
        }
    }

    public void Dispose()
    {
        _rgb.Dispose();
        _demosaicer?.Dispose();
    }

    private Plane Expand(Picture grey)
    {
        YuvMatrix range = new(format);
        for (int y = 0; y < format.Height; y++)
        {
            for (int x = 0; x < format.Width; x++)
            {
                _rgb.Picture.Set(0, x, y, (int)Math.Clamp((grey.Get(0, x, y) - range.Black) * range.LumaGain + 0.5f, 0, range.Max));
            }
        }

        return _rgb.Picture[0];
    }
}
