namespace VideoDenoise.Formats.Text;

/// <summary>Describes frames to the user.</summary>
internal static class FormatWords
{
    /// <summary>Such as <c>640x480 12-bit grey</c>.</summary>
    public static string Describe(FrameFormat format) =>
        $"{format.Width}x{format.Height} {format.SampleName} {Layout(format)}";

    public static string Layout(FrameFormat format) => format.Layout switch
    {
        Filters.Pictures.Layout.Grey => "grey",
        Filters.Pictures.Layout.Rgb => "RGB",
        Filters.Pictures.Layout.Yuv => $"YUV {Subsampling(format)}",
        _ => $"Bayer {format.Pattern.ToString().ToUpperInvariant()}",
    } + (format.HasAlpha ? " with alpha" : "");

    /// <summary>Such as 4:2:0.</summary>
    public static string Subsampling(FrameFormat format) =>
        $"4:{4 >> format.ChromaShiftX}:{(format.ChromaShiftY > 0 ? 0 : 4 >> format.ChromaShiftX)}";
}
