using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Formats.Video;

/// <summary>One of FFmpeg's pixel formats whose bytes we can read or write as they are.</summary>
/// <param name="Name">FFmpeg's name.</param>
/// <param name="Layout">What the planes hold.</param>
/// <param name="Depth">Bits a sample.</param>
/// <param name="HasAlpha">Whether there is alpha.</param>
internal sealed record PixelFormat(string Name, Layout Layout, int Depth, bool HasAlpha = false)
{
    /// <summary>
    /// Shallow before deep and packed before planar: among equals, ffmpeg converts to the first, and does so exactly.
    /// </summary>
    public static IReadOnlyList<PixelFormat> All { get; } = List();

    public int ShiftX { get; private init; }

    public int ShiftY { get; private init; }

    /// <summary>The order of channels where pixels are stored whole; null for planes.</summary>
    public ChannelOrder? Packed { get; private init; }

    /// <summary>Whether each pixel has an unused fourth byte.</summary>
    public bool IsPadded => Name is "bgr0" or "rgb0";

    /// <summary>One of the old JPEG formats, whose name says that they have full range.</summary>
    public bool IsJpeg => Name.StartsWith("yuvj", StringComparison.Ordinal);

    /// <summary>The planes of ours, in the order in which FFmpeg stores them.</summary>
    public int[] Planes => Layout switch
    {
        Layout.Rgb => HasAlpha ? [1, 2, 0, 3] : [1, 2, 0],
        Layout.Yuv => HasAlpha ? [0, 1, 2, 3] : [0, 1, 2],
        _ => [0],
    };

    /// <summary>Whether it has a <see cref="FourCc"/>.</summary>
    public bool CanBeSent =>
        Packed is null ? !IsJpeg && Layout != Layout.Bayer && (ShiftY <= ShiftX || Depth == 8) : Name == "ya8";

    /// <summary>NUT's code for it.</summary>
    public byte[] FourCc => (Layout, Depth, HasAlpha, ShiftX, ShiftY) switch
    {
        (Layout.Grey, 8, false, _, _) => [.. "Y800"u8],
        (Layout.Yuv, 8, false, var x, var y) =>
            [.. (x,
                y) switch { (0, 0) => "444P"u8, (1, 0) => "422P"u8, (1, 1) => "I420"u8, (0, 1) => "440P"u8,
                (2, 0) => "Y41B"u8, _ => "YUV9"u8 }],
        _ =>
            [(byte)(Layout == Layout.Rgb ? 'G' : 'Y'), (byte)((Layout == Layout.Grey ? '1' : '3') + (HasAlpha ? 1 : 0)),
                (byte)(10 * ShiftX + ShiftY), (byte)Depth],
    };

    private BayerPattern Pattern { get; init; }

    public static PixelFormat? Named(string name) => All.FirstOrDefault(format => format.Name == name);

    public FrameFormat Sized(int width, int height) =>
        new(width, height, Layout,
            Depth)
        { HasAlpha = HasAlpha, ChromaShiftX = ShiftX, ChromaShiftY = ShiftY, Pattern = Pattern };

    private static List<PixelFormat> List()
    {
        List<PixelFormat> all = [];
        foreach (string name in "rgb24 bgr24 rgb0 bgr0 rgba bgra ya8 rgb48le rgba64le ya16le".Split(' '))
        {
            int depth = name.EndsWith("le", StringComparison.Ordinal) ? 16 : 8;
            all.Add(
                new(name, name[0] == 'y' ? Layout.Grey : Layout.Rgb, depth,
                    name.Contains('a'))
                { Packed = name[0] == 'b' ? ChannelOrder.Bgr : ChannelOrder.Rgb });
        }

        void Planar(string stem, Layout layout, int x, int y, params ReadOnlySpan<int> depths)
        {
            foreach (int depth in depths)
            {
                all.Add(
                    new(depth == 8 ? stem : $"{stem}{depth}le", layout, depth,
                        stem is "gbrap" or [_, _, 'v', 'a', ..])
                    { ShiftX = x, ShiftY = y });
            }
        }

        Planar("gray", Layout.Grey, 0, 0, 8, 9, 10, 12, 14, 16);
        Planar("gbrp", Layout.Rgb, 0, 0, 8, 9, 10, 12, 14, 16);
        Planar("gbrap", Layout.Rgb, 0, 0, 8, 10, 12, 16);
        foreach ((string chroma, int x, int y) in new[] { ("420", 1, 1), ("422", 1, 0), ("444", 0, 0) })
        {
            Planar($"yuv{chroma}p", Layout.Yuv, x, y, 8, 9, 10, 12, 14, 16);
            Planar($"yuva{chroma}p", Layout.Yuv, x, y, y == 1 ? [8, 9, 10, 16] : [8, 9, 10, 12, 16]);
            Planar($"yuvj{chroma}p", Layout.Yuv, x, y, 8);
        }

        Planar("yuv440p", Layout.Yuv, 0, 1, 8, 10, 12);
        Planar("yuvj440p", Layout.Yuv, 0, 1, 8);
        Planar("yuv411p", Layout.Yuv, 2, 0, 8);
        Planar("yuvj411p", Layout.Yuv, 2, 0, 8);
        Planar("yuv410p", Layout.Yuv, 2, 2, 8);
        foreach (BayerPattern pattern in Enum.GetValues<BayerPattern>())
        {
            string stem = "bayer_" + pattern.ToString().ToLowerInvariant();
            all.Add(new(stem + "8", Layout.Bayer, 8) { Pattern = pattern });
            all.Add(new(stem + "16le", Layout.Bayer, 16) { Pattern = pattern });
        }

        return all;
    }
}
