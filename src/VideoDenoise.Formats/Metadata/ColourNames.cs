namespace VideoDenoise.Formats.Metadata;

/// <summary>FFmpeg's words for a frame's matrix and range.</summary>
internal static class ColourNames
{
    // In the order of ColourMatrix.
    private static readonly string?[] Matrices =
        [null, "smpte170m", "bt470bg", "bt709", "bt2020nc", "smpte240m", "fcc"];

    public static string? Of(ColourMatrix matrix) => Matrices[(int)matrix];

    public static ColourMatrix Matrix(string? name) => (ColourMatrix)Math.Max(Array.IndexOf(Matrices, name), 0);

    /// <summary>Untagged YUV has limited range by custom, and untagged grey full range.</summary>
    public static FrameFormat Apply(ColourTags tags, FrameFormat format) => format.Layout switch
    {
        Layout.Yuv => format with { LimitedRange = tags.Range != "pc", Matrix = Matrix(tags.Matrix) },
        Layout.Grey => format with { LimitedRange = tags.Range == "tv" },
        _ => format,
    };
}
