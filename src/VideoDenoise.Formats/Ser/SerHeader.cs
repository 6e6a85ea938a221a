namespace VideoDenoise.Formats.Ser;

/// <summary>Where the fields of a SER header lie. All are little-endian, whatever the samples are.</summary>
internal static class SerHeader
{
    public const int Colour = 18, ByteOrder = 22, Width = 26, Height = 30, Depth = 34, Frames = 38;
    public const int LocalTime = 162, UniversalTime = 170, Bytes = 178;
    public const int TextBytes = 40;

    /// <summary>Values of <see cref="Colour"/>. The four mosaics follow in the order of the patterns.</summary>
    public const int Grey = 0, FirstMosaic = 8, Rgb = 100, Bgr = 101;

    public static ReadOnlySpan<byte> Signature => "LUCAM-RECORDER"u8;

    /// <summary>The observer, the camera and the telescope, by the names of a clip's tags.</summary>
    public static IReadOnlyList<(int Offset, string Key)> Texts { get; } =
        [(42, "artist"), (82, "model"), (122, "telescope")];
}
