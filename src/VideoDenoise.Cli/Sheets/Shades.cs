using OpenCvSharp;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Cli.Sheets;

/// <summary>Pictures as BGR floats from 0 for black to 1 for white, and how they are put on a sheet.</summary>
internal static class Shades
{
    public static void Read(Picture rgb, double white, Mat shades)
    {
        using Mat samples = new();
        Mats.Merge(rgb, samples);
        samples.ConvertTo(shades, MatType.CV_32FC3, 1 / white);
    }

    /// <summary>
    /// The gain that makes a dark picture visible, and 1 for any other. Its brightest hundredth may clip.
    /// </summary>
    public static int Brightening(Mat shades)
    {
        using Mat samples = new();
        Cv2.Resize(shades, samples, new(128, 128), interpolation: InterpolationFlags.Nearest);
        samples.GetArray(out Vec3f[] pixels);
        float bright = pixels.Select(p => Math.Max(p.Item0, Math.Max(p.Item1, p.Item2))).Order()
            .ElementAt(pixels.Length * 99 / 100);
        return bright > 0 ? Math.Max((int)(0.9 / bright), 1) : 1;
    }

    public static string Describe(int gain) => gain == 1 ? "" : $" Shown {gain}x brighter.";

    /// <summary>A new 8-bit crop, each of whose pixels is a square of <paramref name="zoom"/>.</summary>
    public static Mat Show(Mat shades, Rect crop, int gain, int zoom = 1)
    {
        using Mat part = new(shades, crop);
        Mat shown = new();
        part.ConvertTo(shown, MatType.CV_8UC3, byte.MaxValue * gain);
        Cv2.Resize(shown, shown, default, zoom, zoom, InterpolationFlags.Nearest);
        return shown;
    }
}
