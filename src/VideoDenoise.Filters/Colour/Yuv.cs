namespace VideoDenoise.Filters.Colour;

/// <summary>
/// Converts between YUV, with its own matrix, range and subsampling, and full-range RGB of the same size and depth.
/// A chroma sample is repeated over its pixels on the way out, and is their mean on the way back.
/// </summary>
internal static class Yuv
{
    public static FrameFormat RgbFormat(FrameFormat yuv) =>
        new(yuv.Width, yuv.Height, Layout.Rgb, yuv.BitDepth) { HasAlpha = yuv.HasAlpha, Fields = yuv.Fields };

    /// <summary>Converts a whole picture on the calling thread. Alpha is copied if both have it.</summary>
    public static void ToRgb(Picture yuv, Picture rgb)
    {
        Rows(VectorBits.Best).ToRgb(yuv, rgb, 0, yuv.Format.Height);
        CopyAlpha(yuv, rgb);
    }

    /// <summary>The reverse of <see cref="ToRgb"/>.</summary>
    public static void FromRgb(Picture rgb, Picture yuv)
    {
        Rows(VectorBits.Best).FromRgb(rgb, yuv, null, 0, yuv.Format.Height);
        CopyAlpha(rgb, yuv);
    }

    public static IYuvRows Rows(int vectorBits) =>
        VectorBits.Pick<IYuvRows>(vectorBits, () => YuvRows128.Instance, () => YuvRows256.Instance,
            () => YuvRows512.Instance);

    private static void CopyAlpha(Picture source, Picture target)
    {
        if (source.Format.HasAlpha && target.Format.HasAlpha)
        {
            source.CopyPlaneTo(target, 3);
        }
    }
}

/// <summary>Converts the rows from <c>top</c>, which starts a chroma row, to just before <c>bottom</c>.</summary>
internal interface IYuvRows
{
    void ToRgb(Picture yuv, Picture rgb, int top, int bottom);

    /// <summary>
    /// Given the <paramref name="original"/> from which <paramref name="rgb"/> was filtered, pixels that the filter
    /// left alone keep their YUV, which neither rounding nor the RGB gamut has then touched.
    /// </summary>
    void FromRgb(Picture rgb, Picture yuv, (Picture Yuv, Picture Rgb)? original, int top, int bottom);
}
