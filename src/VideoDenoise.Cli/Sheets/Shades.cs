using OpenCvSharp;
using VideoDenoise.Filters.Colour;
using VideoDenoise.Filters.Showing;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Cli.Sheets;

/// <summary>Pictures as 8-bit BGR to look at, and how they are put on a sheet.</summary>
internal static class Shades
{
    /// <summary>A new image of a picture, which is in the units of <paramref name="recorded"/>.</summary>
    public static Mat Of(Picture picture, FrameFormat recorded, Look look, StripeWorkers workers)
    {
        using Toner toner = new(recorded, look, bitDepth: 8, workers);
        using PictureBuffer toned = new(toner.OutputFormat);
        using var rgb = ColourConverter.ToRgb(toner.OutputFormat);
        toner.Apply(picture, toned.Picture, []);
        Mat shades = new();
        Mats.Merge(rgb.Convert(toned.Picture), shades);
        return shades;
    }

    public static string Describe(Levels levels, FrameFormat format) =>
        levels == Levels.Whole(format) ? "" : $" Shown with --levels {levels}.";

    /// <summary>A new crop, each of whose pixels is a square of <paramref name="zoom"/>.</summary>
    public static Mat Show(Mat shades, Rect crop, int zoom)
    {
        using Mat part = new(shades, crop);
        return part.Resize(default, zoom, zoom, InterpolationFlags.Nearest);
    }
}
