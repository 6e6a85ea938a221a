using System.Runtime.CompilerServices;

namespace VideoDenoise.Live.Cameras;

/// <summary>One of V4L2's uncompressed pixel formats, at one size. No sample is changed in unpacking it.</summary>
internal sealed class CameraPixels
{
    // A column for each of the patterns below, and a row each for 8, 10, 12, 14 and 16 bits.
    private static readonly string[] BayerCodes =
    [
        "BA81", "GBRG", "GRBG", "RGGB",
        "BG10", "GB10", "BA10", "RG10",
        "BG12", "GB12", "BA12", "RG12",
        "BG14", "GB14", "GR14", "RG14",
        "BYR2", "GB16", "GR16", "RG16",
    ];

    private static readonly BayerPattern[] Patterns =
        [BayerPattern.Bggr, BayerPattern.Gbrg, BayerPattern.Grbg, BayerPattern.Rggb];

    private readonly Place[] _planes;

    private CameraPixels(FrameFormat format, params Place[] planes)
    {
        Format = format;
        _planes = planes;
    }

    public static IReadOnlyList<string> ColourCodes { get; } =
        ["BGR3", "RGB3", "YV12", "YU12", "YUYV", "UYVY", "NV12", "NV21", .. BayerCodes];

    public static IReadOnlyList<string> GreyCodes { get; } = ["Y16", "Y14", "Y12", "Y10", "GREY"];

    public FrameFormat Format { get; }

    /// <summary>
    /// Null for any other format. <paramref name="stride"/> is the bytes from row to row; some drivers leave it 0.
    /// </summary>
    public static CameraPixels? Of(string? code, int width, int height, int stride)
    {
        FrameFormat rgb = new(width, height, Layout.Rgb);
        FrameFormat yuv422 = new(width, height, Layout.Yuv) { ChromaShiftX = 1, LimitedRange = true };
        FrameFormat yuv420 = yuv422 with { ChromaShiftY = 1 };
        bool isEven = width % 2 == 0 && height % 2 == 0;
        Place Packed(int start, int step, int pixelBytes) => new(start, Math.Max(stride, width * pixelBytes), step);
        CameraPixels OnePlane(FrameFormat format) => new(format, Packed(0, 1, format.BytesPerSample));

        Place luma = Packed(0, 1, 1);
        long lumaBytes = (long)luma.Stride * height;
        Place Paired(int index) => new(lumaBytes + index, luma.Stride, 2);
        Place Apart(int index) => new(lumaBytes + index * (lumaBytes / 4), luma.Stride / 2, 1);
        return code switch
        {
            "GREY" => OnePlane(new(width, height, Layout.Grey)),
            "Y10" => OnePlane(new(width, height, Layout.Grey, 10)),
            "Y12" => OnePlane(new(width, height, Layout.Grey, 12)),
            "Y14" => OnePlane(new(width, height, Layout.Grey, 14)),
            "Y16" => OnePlane(new(width, height, Layout.Grey, 16)),
            "RGB3" => new(rgb, Packed(0, 3, 3), Packed(1, 3, 3), Packed(2, 3, 3)),
            "BGR3" => new(rgb, Packed(2, 3, 3), Packed(1, 3, 3), Packed(0, 3, 3)),
            "YUYV" when width % 2 == 0 => new(yuv422, Packed(0, 2, 2), Packed(1, 4, 2), Packed(3, 4, 2)),
            "UYVY" when width % 2 == 0 => new(yuv422, Packed(1, 2, 2), Packed(0, 4, 2), Packed(2, 4, 2)),
            "NV12" when isEven => new(yuv420, luma, Paired(0), Paired(1)),
            "NV21" when isEven => new(yuv420, luma, Paired(1), Paired(0)),
            "YU12" when isEven => new(yuv420, luma, Apart(0), Apart(1)),
            "YV12" when isEven => new(yuv420, luma, Apart(1), Apart(0)),
            _ => Array.IndexOf(BayerCodes, code) is >= 0 and int bayer
                ? OnePlane(new(width, height, Layout.Bayer, 8 + bayer / 4 * 2) { Pattern = Patterns[bayer % 4] })
                : null,
        };
    }

    /// <summary>Fills a picture from the driver's buffer. False for a frame that came incomplete.</summary>
    public bool Unpack(ReadOnlySpan<byte> buffer, Picture picture)
    {
        for (int plane = 0; plane < _planes.Length; plane++)
        {
            (long start, int stride, int step) = _planes[plane];
            for (int y = 0; y < picture[plane].Height; y++, start += stride)
            {
                Span<byte> row = picture.RowBytes(plane, y);
                int length = (row.Length - 1) * step + 1;
                if (start + length > buffer.Length)
                {
                    return false;
                }

                Gather(buffer.Slice((int)start, length), step, row);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(ReadOnlySpan<byte> source, int step, Span<byte> row)
    {
        if (step == 1)
        {
            source.CopyTo(row);
            return;
        }

        for (int x = 0; x < row.Length; x++)
        {
            row[x] = source[x * step];
        }
    }

    /// <summary>Where a plane's bytes are in the buffer: the first, and the distances down and across.</summary>
    private readonly record struct Place(long Start, int Stride, int Step);
}
