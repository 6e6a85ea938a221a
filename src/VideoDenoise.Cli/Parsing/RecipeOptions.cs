using System.Drawing;
using VideoDenoise.Filters.Definitions;

namespace VideoDenoise.Cli.Parsing;

/// <summary>The options for what is done to frames before and after the filters.</summary>
internal static class RecipeOptions
{
    public static Option<string?> Dark { get; } = Options.Text(
        "--dark", "CLIP", "Frames shot with the lens capped. Removes each pixel's offset, and keeps the black level.");

    public static Option<string?> Flat { get; } = Options.Text(
        "--flat", "CLIP", "Frames of an evenly lit field. Divides out shading and each pixel's gain.");

    public static Option<string[]> Keep { get; } = new("--keep")
    {
        HelpName = "X,Y,W,H",
        Description = "A region to pass through untouched, such as a camera's counter; repeat it for more.",
    };

    public static Option<string?> Depth { get; } = Options.Text(
        "--depth", "float|16",
        "Keep the precision that averaging wins: as float TIFF in the input's units, or scaled to fill 16 bits.");

    public static Option<string?> Crop { get; } = Options.Text(
        "--crop", "X,Y,W,H", "The part of the frame to clean and write, in pixels from the top left.");

    public static Rectangle[] KeepOf(ParseResult parse) =>
        Array.ConvertAll(parse.GetValue(Keep) ?? [], text => ParseRegion(Keep, text, "0,0,14,1"));

    public static Rectangle? CropOf(ParseResult parse) =>
        parse.GetValue(Crop) is { } text ? ParseRegion(Crop, text, "200,100,640,480") : null;

    private static Rectangle ParseRegion(Option option, string text, string example) =>
        Array.ConvertAll(text.Split(','), number => Bounded.Whole(number, 0, int.MaxValue))
            is [int x, int y, > 0 and int width, > 0 and int height]
            ? new(x, y, width, height)
            : throw new UsageException(
                $"{option.Name} cannot be '{text}'. "
                    + $"Give the left, top, width and height in pixels, such as {example}.");
}
