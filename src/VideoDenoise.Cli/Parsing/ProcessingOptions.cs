using System.Drawing;
using VideoDenoise.Filters.Definitions;
using VideoDenoise.Planning;

namespace VideoDenoise.Cli.Parsing;

/// <summary>The options for what is done to frames.</summary>
internal static class ProcessingOptions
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

    public static Option<string[]> Invalid { get; } = new("--invalid")
    {
        HelpName = "VALUE",
        Description = "A sample value that means no measurement, such as a depth camera's 0. Such samples pass through "
            + "untouched; repeat it for more.",
    };

    public static Option<string?> Depth { get; } = Options.Text(
        "--depth", "float|16",
        "Keep the precision that averaging wins: as float TIFF in the input's units, or scaled to fill 16 bits.");

    public static Option<string?> Crop { get; } = Options.Text(
        "--crop", "X,Y,W,H", "The part of the frame to clean and write, in pixels from the top left.");

    public static Option<long?> Interleave { get; } = Options.Whole(
        "--interleave", "So many clips take turns, as colours or lamps do. Each is cleaned by itself.", 1, 64);

    public static Option<string?> Mosaic { get; } = Options.Text(
        "--mosaic", "PATTERN",
        "Unlike pixels that repeat: rggb, grbg, gbrg or bggr for a Bayer mosaic saved as grey, or rows by columns, "
            + "such as 2x2 for polarisers.").Offering("rggb", "grbg", "gbrg", "bggr", "2x2");

    /// <summary>Those for what a file does not say of its frames.</summary>
    public static Option[] Layouts => [Interleave, Mosaic];

    public static Option[] Calibrating => [Dark, Flat, Keep, Invalid];

    /// <summary>An option that the command lacks has its default.</summary>
    public static ProcessingSettings Of(ParseResult parse) => new()
    {
        Filter = RunOptions.FilterOf(parse),
        Dark = parse.GetValue(Dark),
        Flat = parse.GetValue(Flat),
        Keep = Array.ConvertAll(parse.GetValue(Keep) ?? [], text => ParseRegion(Keep, text, "0,0,14,1")),
        Invalid = Array.ConvertAll(parse.GetValue(Invalid) ?? [], ParseInvalid),
        Crop = parse.GetValue(Crop) is { } crop ? ParseRegion(Crop, crop, "200,100,640,480") : null,
        Interleave = (int?)parse.GetValue(Interleave),
        Mosaic = parse.GetValue(Mosaic) is { } mosaic ? MosaicPattern.Parse(mosaic) : null,
        Depth = parse.GetValue(Depth),
    };

    private static double ParseInvalid(string text) => Bounded.Real(text, double.MinValue, double.MaxValue)
        ?? throw new UsageException($"--invalid cannot be '{text}'. Give a finite number, such as 0 or -9999.");

    public static Rectangle ParseRegion(Option option, string text, string example) =>
        Array.ConvertAll(text.Split(','), number => Bounded.Whole(number, 0, int.MaxValue))
            is [int x, int y, > 0 and int width, > 0 and int height]
            ? new(x, y, width, height)
            : throw new UsageException(
                $"{option.Name} cannot be '{text}'. "
                    + $"Give the left, top, width and height in pixels, such as {example}.");
}
