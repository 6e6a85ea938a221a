using System.Runtime.CompilerServices;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Live.Sources;

/// <summary>
/// The V4L2 pixel formats that are taken as the camera sends them. OpenCV would make each one 8-bit BGR.
/// </summary>
internal static class CameraPixels
{
    /// <summary>Null for a format that is left to OpenCV.</summary>
    public static FrameFormat? FormatOf(string? code, int width, int height) => code switch
    {
        "GREY" => new(width, height, Layout.Grey),
        "Y10" => new(width, height, Layout.Grey, 10),
        "Y12" => new(width, height, Layout.Grey, 12),
        "Y14" => new(width, height, Layout.Grey, 14),
        "Y16" => new(width, height, Layout.Grey, 16),
        "RGGB" => new(width, height, Layout.Bayer) { Pattern = BayerPattern.Rggb },
        "GRBG" => new(width, height, Layout.Bayer) { Pattern = BayerPattern.Grbg },
        "GBRG" => new(width, height, Layout.Bayer) { Pattern = BayerPattern.Gbrg },
        "BA81" => new(width, height, Layout.Bayer) { Pattern = BayerPattern.Bggr },
        "YUYV" when width % 2 == 0 => new(width, height, Layout.Yuv) { ChromaShiftX = 1, LimitedRange = true },
        _ => null,
    };

    /// <summary>
    /// Fills a picture from the driver's buffer, whose rows may be padded. False for a frame that came incomplete.
    /// </summary>
    public static bool Unpack(ReadOnlySpan<byte> buffer, Picture picture)
    {
        FrameFormat format = picture.Format;
        if (buffer.Length < format.ByteCount)
        {
            return false;
        }

        // OpenCV does not tell the stride. Padding that the rows cannot share evenly lies after the last.
        int rowBytes = (int)(format.ByteCount / format.Height),
            stride = buffer.Length % format.Height == 0 ? buffer.Length / format.Height : rowBytes;
        for (int y = 0; y < format.Height; y++)
        {
            ReadOnlySpan<byte> row = buffer.Slice(y * stride, rowBytes);
            if (format.Layout == Layout.Yuv)
            {
                SplitYuyv(row, picture.RowBytes(0, y), picture.RowBytes(1, y), picture.RowBytes(2, y));
            }
            else
            {
                row.CopyTo(picture.RowBytes(0, y));
            }
        }

        SampleWords.Clip(picture);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SplitYuyv(ReadOnlySpan<byte> row, Span<byte> luma, Span<byte> u, Span<byte> v)
    {
        for (int x = 0; x < u.Length; x++)
        {
            (luma[2 * x], u[x], luma[2 * x + 1], v[x]) = (row[4 * x], row[4 * x + 1], row[4 * x + 2], row[4 * x + 3]);
        }
    }
}
