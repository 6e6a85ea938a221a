using System.Globalization;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Tiff;

/// <summary>The first page's description, in which ImageJ lists <c>key=value</c> lines and OME-TIFF has XML.</summary>
internal sealed class StackDescription(string text)
{
    public bool IsImageJ => text.StartsWith("ImageJ=", StringComparison.Ordinal);

    /// <summary>The words of a description that is neither kind, nor other data about the old file's layout.</summary>
    public string? Comment =>
        IsImageJ
            ? Field("comment") is { } own ? Uri.UnescapeDataString(own)
            : null : text is [not ('<' or '{'), ..] ? text : null;

    /// <summary>Whether the pages run through channels or depths as well as time.</summary>
    public bool IsHyperstack => IsImageJ
        ? Numbers.Whole(Field("channels")) > 1
            || (Numbers.Whole(Field("slices")) > 1 && Numbers.Whole(Field("frames")) > 1)
        : Numbers.Whole(Attribute("SizeC")) > Math.Max(Numbers.Whole(Attribute("SamplesPerPixel")) ?? 1, 1)
        || (Numbers.Whole(Attribute("SizeZ")) > 1 && Numbers.Whole(Attribute("SizeT")) > 1);

    /// <summary>The unit of length that the resolution counts pixels in.</summary>
    public string? Unit => Field("unit");

    public Notes Notes => Notes.Parse(Field("videodenoise"));

    /// <summary>Our note has the rate exactly, but the interval wins if another program has changed it.</summary>
    public Rational? Rate
    {
        get
        {
            double? seconds = Real(Field("finterval") ?? Attribute("TimeIncrement"))
                * SecondsIn(Field("tunit") ?? Attribute("TimeIncrementUnit"));
            return Math.Abs(Notes.Rate?.Value * seconds - 1 ?? 1) < 1e-6
                ? Notes.Rate
                : Rates.Nearest(seconds > 0 ? 1 / seconds.Value : Real(Field("fps")) ?? 0);
        }
    }

    /// <summary>
    /// How many pages it promises. Python's tifffile can leave out directories too, and then gives the array's shape.
    /// </summary>
    public long? Images(FrameFormat page) =>
        text.Contains("\"truncated\": true", StringComparison.Ordinal) && Between("\"shape\": [", ']') is { } shape
        ? (long)Math.Round(
            shape.Split(',').Aggregate(1.0 / page.Width / page.Height / page.PlaneCount,
                (product, side) => product * Numbers.Real(side) ?? 0))
        : Numbers.Whole(Field("images"));

    public static string Write(long images, ClipInfo clip, Notes notes)
    {
        string?[] lines =
        [
            "ImageJ=1.11a",
            $"images={images}",
            images > 1 ? $"frames={images}" : null,
            clip.Details.Calibration?.UnitName is { } unit ? $"unit={unit}" : null,
            notes.Rate is { } rate
                ? "finterval=" + rate.Inverse.Value.ToString("R", CultureInfo.InvariantCulture)
                : null,
            notes.Bits is null ? null : $"min=0\nmax={clip.Format.MaxValue}",
            clip.Details.Tags.FirstOrDefault(tag => tag.Key.Equals("comment", StringComparison.OrdinalIgnoreCase)).Value
                is { } comment
                ? $"comment={Uri.EscapeDataString(comment)}"
                : null,
            notes.ToString() is [_, ..] noted ? $"videodenoise={noted}" : null,
        ];
        return string.Concat(lines.OfType<string>().Select(line => line + '\n'));
    }

    private static double? Real(string? number) => Numbers.Real(number?.Replace(',', '.'));

    // Null for a unit that we do not know, so that no wrong rate comes of it.
    private static double? SecondsIn(string? unit) => unit?.ToLowerInvariant() switch
    {
        null or "s" or "sec" or "second" or "seconds" => 1,
        "ms" or "msec" => 1e-3,
        "us" or "usec" or "µs" or "µsec" or "μs" or @"\u00b5s" or @"\u00b5sec" => 1e-6,
        "ns" or "nsec" => 1e-9,
        "min" or "minute" or "minutes" => 60,
        "h" or "hr" or "hour" or "hours" => 3600,
        _ => null,
    };

    private string? Field(string key) => IsImageJ ? Between($"\n{key}=", '\n')?.Trim() : null;

    private string? Attribute(string name) =>
        text.Contains("<OME", StringComparison.Ordinal) ? Between($" {name}=\"", '"') : null;

    private string? Between(string opening, char closing) =>
        text.Split(opening, 2) is [_, var rest] ? rest.Split(closing, 2)[0] : null;
}
