using OpenCvSharp;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Live.Cameras;

/// <summary>Decodes a camera's Motion JPEG to 8-bit RGB.</summary>
internal static class JpegFrames
{
    public static IReadOnlyList<string> Codes { get; } = ["MJPG", "JPEG"];

    /// <summary>False for a frame that is empty, broken or of another size.</summary>
    public static bool Decode(ReadOnlySpan<byte> buffer, Picture picture)
    {
        if (buffer.IsEmpty)
        {
            return false;
        }

        try
        {
            using Mat image = QuietDecoder.Decode(buffer, ImreadModes.Color | ImreadModes.IgnoreOrientation);
            if (image.Cols != picture.Format.Width || image.Rows != picture.Format.Height)
            {
                return false;
            }

            Mats.Split(image, picture);
            return true;
        }
        catch (OpenCVException)
        {
            return false;
        }
    }
}
