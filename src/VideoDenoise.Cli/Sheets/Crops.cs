using OpenCvSharp;

namespace VideoDenoise.Cli.Sheets;

/// <summary>Chooses the part of a frame to show.</summary>
internal static class Crops
{
    public static void Check(Point? centre, int width, int height)
    {
        if (centre is { } at && (at.X >= width || at.Y >= height))
        {
            throw new UsageException(
                $"The point {at.X},{at.Y} lies outside the {width}x{height} frame. Give --at from 0,0 to "
                    + $"{width - 1},{height - 1}.");
        }
    }

    /// <summary>
    /// As much of <paramref name="size"/> as fits, around <paramref name="centre"/> or else the most detailed part.
    /// </summary>
    public static Rect Choose(Mat shades, Size size, Point? centre)
    {
        size = new(Math.Min(size.Width, shades.Width), Math.Min(size.Height, shades.Height));
        Point at = centre ?? MostDetailed(shades, size);
        return new(
            Math.Clamp(at.X - size.Width / 2, 0, shades.Width - size.Width),
            Math.Clamp(at.Y - size.Height / 2, 0, shades.Height - size.Height),
            size.Width,
            size.Height);
    }

    public static string Describe(Rect crop) =>
        $"{crop.Width}x{crop.Height} pixels around {crop.X + crop.Width / 2},{crop.Y + crop.Height / 2}";

    // Detail is what lies between two blurs. The median and the first blur keep noise from passing for it.
    private static Point MostDetailed(Mat shades, Size size)
    {
        using Mat fine = new(), coarse = new();
        Cv2.CvtColor(shades, fine, ColorConversionCodes.BGR2GRAY);
        Cv2.MedianBlur(fine, fine, 3);
        Cv2.Blur(fine, fine, new(3, 3));
        Cv2.Blur(fine, coarse, new(9, 9));
        Cv2.Absdiff(fine, coarse, fine);
        Cv2.Blur(fine, fine, size, borderType: BorderTypes.Constant);
        Cv2.MinMaxLoc(fine, out Point _, out Point most);
        return most;
    }
}
