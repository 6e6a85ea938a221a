using System.Drawing;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Filters.Definitions;

namespace VideoDenoise.Cli.Commands;

/// <summary>What the commands that draw a sheet share.</summary>
internal static class SheetOptions
{
    public static Option<Point?> At { get; } = Options.Checked(
        "--at",
        "X,Y",
        "The middle of the crop, in pixels from the top left. [default: the most detailed part]",
        "two whole numbers, such as 640,360",
        ParsePoint);

    /// <summary>Gives the name back, if a sheet can be drawn under it.</summary>
    public static string Drawable(string path)
    {
        if (!path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException(
                $"The picture is a PNG file, and cannot be '{path}'. Give a name that ends in .png.");
        }

        return path;
    }

    private static Point? ParsePoint(string text) =>
        text.Split(',') is [var x, var y] && Pixel(x) is { } across && Pixel(y) is { } down ? new(across, down) : null;

    private static int? Pixel(string text) => Bounded.Whole(text, 0, int.MaxValue);
}
