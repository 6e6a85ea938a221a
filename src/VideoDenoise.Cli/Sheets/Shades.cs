using VideoDenoise.Filters.Colour;
using VideoDenoise.Filters.Showing;
using VideoDenoise.Filters.Stripes;

namespace VideoDenoise.Cli.Sheets;

/// <summary>Pictures as 8-bit RGB to look at.</summary>
internal static class Shades
{
    /// <summary>A new image of a picture, which is in the units of <paramref name="recorded"/>.</summary>
    public static Canvas Of(Picture picture, FrameFormat recorded, Look look, StripeWorkers workers)
    {
        using Toner toner = new(recorded, look, bitDepth: 8, workers);
        using PictureBuffer toned = new(toner.OutputFormat);
        using var rgb = ColourConverter.ToRgb(toner.OutputFormat);
        toner.Apply(picture, toned.Picture, []);
        Picture planes = rgb.Convert(toned.Picture);
        Canvas shades = new(planes.Format.Width, planes.Format.Height);
        for (int plane = 0; plane < Canvas.Planes; plane++)
        {
            for (int y = 0; y < shades.Height; y++)
            {
                planes.RowBytes(plane, y).CopyTo(shades.Row(plane, y));
            }
        }

        return shades;
    }

    public static string Describe(Levels levels, FrameFormat format) =>
        levels == Levels.Whole(format) ? "" : $" Shown with --levels {levels}.";
}
