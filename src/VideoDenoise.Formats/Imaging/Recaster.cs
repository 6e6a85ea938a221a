using VideoDenoise.Filters.Colour;

namespace VideoDenoise.Formats.Imaging;

/// <summary>
/// Turns a clip's pictures into a format of the same size and depth that an output can hold: RGB, YUV from RGB, fuller
/// chroma, or no alpha.
/// </summary>
internal sealed class Recaster : IDisposable
{
    private readonly FrameFormat _target;
    private readonly RgbConverter? _rgb;
    private readonly PictureBuffer? _yuv;

    public Recaster(FrameFormat source, FrameFormat target)
    {
        _target = target;
        _rgb = source.Layout == target.Layout ? null : new(source);
        bool isSameYuv = (source.Layout, source.ChromaShiftX, source.ChromaShiftY) == (target.Layout,
            target.ChromaShiftX, target.ChromaShiftY);
        _yuv = target.Layout == Layout.Yuv && !isSameYuv ? new(target) : null;
    }

    /// <summary>The result is only to be read, and lasts until the next call.</summary>
    public Picture Convert(Picture picture)
    {
        picture = _rgb?.Convert(picture) ?? picture;
        if (_yuv is null)
        {
            return new(_target, picture[0], picture[1], picture[2], picture[3]);
        }

        if (_rgb is null)
        {
            RepeatChroma(picture, _yuv.Picture);
        }
        else
        {
            Yuv.FromRgb(picture, _yuv.Picture);
        }

        return _yuv.Picture;
    }

    public void Dispose()
    {
        _rgb?.Dispose();
        _yuv?.Dispose();
    }

    private static void RepeatChroma(Picture source, Picture full)
    {
        for (int plane = 0; plane < full.Format.PlaneCount; plane++)
        {
            if (plane is not (1 or 2))
            {
                source.CopyPlaneTo(full, plane);
                continue;
            }

            for (int y = 0; y < full.Format.Height; y++)
            {
                for (int x = 0; x < full.Format.Width; x++)
                {
                    full.Set(plane, x, y,
                        source.Get(plane, x >> source.Format.ChromaShiftX, y >> source.Format.ChromaShiftY));
                }
            }
        }
    }
}
