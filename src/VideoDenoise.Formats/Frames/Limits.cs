namespace VideoDenoise.Formats.Frames;

/// <summary>
/// What a header may claim. Each limit lies well above real use, and is checked before anything is allocated.
/// </summary>
internal static class Limits
{
    public const int FrameSide = 32_768;
    public const long FrameBytes = 1L << 30;
    public const int HeaderBytes = 16 << 20;
    public const int XmlDepth = 64;

    /// <summary>Frames a second; also the seconds that one frame may last.</summary>
    public const long Rate = 1_000_000_000;

    /// <summary>Checks a size while it is still as wide as the header gave it.</summary>
    public static void CheckSize(string name, long width, long height)
    {
        if (width is < 1 or > FrameSide || height is < 1 or > FrameSide)
        {
            throw Exceeded(name, $"frames of {width}x{height}", $"each side must be 1 to {FrameSide}");
        }
    }

    public static FrameFormat Check(string name, FrameFormat format)
    {
        CheckSize(name, format.Width, format.Height);
        return format.ByteCount <= FrameBytes
            ? format
            : throw Exceeded(name, $"frames of {format.ByteCount >> 20} MiB", $"the limit is {FrameBytes >> 20} MiB");
    }

    public static void CheckHeader(string name, long bytes)
    {
        if (bytes is < 0 or > HeaderBytes)
        {
            throw Exceeded(name, $"a header of {bytes} bytes", $"the limit is {HeaderBytes >> 20} MiB");
        }
    }

    public static bool IsRate(Rational rate) => rate.Value is >= 1.0 / Rate and <= Rate;

    private static DenoiseException Exceeded(string name, FormattableString claim, FormattableString limit) =>
        new($"'{name}' claims {FormattableString.Invariant(claim)}, but {FormattableString.Invariant(limit)}. "
            + "The file is probably damaged.");
}
