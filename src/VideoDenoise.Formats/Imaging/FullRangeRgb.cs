using VideoDenoise.Filters.Colour;

namespace VideoDenoise.Formats.Imaging;

/// <summary>
/// Shows a clip's pictures as full-range RGB at their own depth, without alpha. Grey is three equal channels.
/// </summary>
internal sealed class FullRangeRgb(FrameFormat format) : IDisposable
{
    private readonly FrameFormat _rgb = new(format.Width, format.Height, Layout.Rgb, format.BitDepth);
    private readonly RgbConverter _converter = new(format);
    private PictureBuffer? _expanded;

    /// <summary>A view that lasts until the next call, and no longer than <paramref name="stored"/>.</summary>
    public Picture ToRgb(Picture stored)
    {
        Picture colour = _converter.Convert(new(format, stored[0], stored[1], stored[2], stored[3]));
        if (format.Layout != Layout.Grey)
        {
            return new(_rgb, colour[0], colour[1], colour[2]);
        }

        Plane grey = format.LimitedRange ? Expand(stored) : stored[0];
        return new(_rgb, grey, grey, grey);
    }

    public void Dispose()
    {
        _converter.Dispose();
        _expanded?.Dispose();
    }

    private Plane Expand(Picture grey)
    {
        _expanded ??= new(format);
        YuvMatrix range = new(format);
        for (int y = 0; y < format.Height; y++)
        {
            for (int x = 0; x < format.Width; x++)
            {
                _expanded.Picture.Set(0, x, y,
                    (int)Math.Clamp((grey.Get(0, x, y) - range.Black) * range.LumaGain + 0.5f, 0, range.Max));
            }
        }

        return _expanded.Picture[0];
    }
}
