namespace VideoDenoise.Filters.Colour;

/// <summary>
/// Turns a clip's pictures into another format of the same size and depth: RGB from any layout, YUV from RGB or a
/// mosaic, YUV with fuller chroma, or the same without alpha. Planes that need no change are not copied.
/// </summary>
internal sealed class ColourConverter : IDisposable
{
    private readonly FrameFormat _source;
    private readonly IDemosaicer? _demosaicer;
    private readonly PictureBuffer? _rgb;
    private readonly PictureBuffer? _yuv;
    private readonly PictureBuffer? _fullRangeGrey;

    /// <param name="source">How the samples are read, whatever format a picture itself names.</param>
    /// <param name="target">The format of the results.</param>
    public ColourConverter(FrameFormat source, FrameFormat target)
    {
        _source = source;
        Target = target;
        bool changesLayout = source.Layout != target.Layout;
        bool changesChroma = source.ChromaShiftX != target.ChromaShiftX || source.ChromaShiftY != target.ChromaShiftY;
        if (changesLayout && source.Layout is Layout.Yuv or Layout.Bayer)
        {
            _rgb = new(Yuv.RgbFormat(source));
            _demosaicer = source.Layout == Layout.Bayer ? Demosaicing.For(source, VectorBits.Best) : null;
        }

        if (changesLayout && source is { Layout: Layout.Grey, LimitedRange: true })
        {
            _fullRangeGrey = new(source);
        }

        if (target.Layout == Layout.Yuv && (changesLayout || changesChroma))
        {
            _yuv = new(target);
        }
    }

    public FrameFormat Target { get; }

    /// <summary>Gives full-range RGB without alpha. Grey becomes three views of one plane.</summary>
    public static ColourConverter ToRgb(FrameFormat source) =>
        new(source, Yuv.RgbFormat(source) with { HasAlpha = false });

    /// <summary>Like <see cref="ToRgb"/>, but grey stays as it is stored.</summary>
    public static ColourConverter ToGreyOrRgb(FrameFormat source) =>
        source.Layout == Layout.Grey ? new(source, source with { HasAlpha = false }) : ToRgb(source);

    /// <summary>
    /// The result is only to be read. It lasts until the next call, and no longer than <paramref name="picture"/>.
    /// </summary>
    public Picture Convert(Picture picture)
    {
        picture = ViewAs(_source, picture);
        if (_source.Layout != Target.Layout)
        {
            picture = AsRgb(picture);
        }

        if (_yuv is null)
        {
            return ViewAs(Target, picture);
        }

        if (_source.Layout == Layout.Yuv)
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
        _demosaicer?.Dispose();
        _rgb?.Dispose();
        _yuv?.Dispose();
        _fullRangeGrey?.Dispose();
    }

    private Picture AsRgb(Picture picture)
    {
        switch (_source.Layout)
        {
            case Layout.Yuv:
                Yuv.ToRgb(picture, _rgb!.Picture);
                return _rgb.Picture;
            case Layout.Bayer:
                _demosaicer!.ToRgb(picture, _rgb!.Picture);
                return _rgb.Picture;
            case Layout.Grey:
                Plane grey = _fullRangeGrey is null ? picture[0] : ExpandRange(picture, _fullRangeGrey.Picture);
                return new(Target, grey, grey, grey, picture[1]);
            default:
                return picture;
        }
    }

    private static Picture ViewAs(FrameFormat format, Picture picture) =>
        new(format, picture[0], picture[1], picture[2], picture[3]);

    private static Plane ExpandRange(Picture limited, Picture full)
    {
        YuvMatrix range = new(limited.Format);
        for (int y = 0; y < full.Format.Height; y++)
        {
            for (int x = 0; x < full.Format.Width; x++)
            {
                float level = (limited.Get(0, x, y) - range.Black) * range.LumaGain;
                full.Set(0, x, y, (int)Math.Clamp(level + 0.5f, 0, range.Max));
            }
        }

        return full[0];
    }

    private static void RepeatChroma(Picture subsampled, Picture full)
    {
        int shiftX = subsampled.Format.ChromaShiftX;
        int shiftY = subsampled.Format.ChromaShiftY;
        for (int plane = 0; plane < full.Format.PlaneCount; plane++)
        {
            if (plane is not (1 or 2))
            {
                subsampled.CopyPlaneTo(full, plane);
                continue;
            }

            for (int y = 0; y < full.Format.Height; y++)
            {
                for (int x = 0; x < full.Format.Width; x++)
                {
                    full.Set(plane, x, y, subsampled.Get(plane, x >> shiftX, y >> shiftY));
                }
            }
        }
    }
}
