using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Tiff;

/// <summary>The first page's description, in which ImageJ lists <c>key=value</c> lines and OME-TIFF has XML.</summary>
internal sealed class StackDescription(string text)
{
    public bool IsImageJ => text.StartsWith("ImageJ=", StringComparison.Ordinal);

    /// <summary>The words of a description that is neither kind, nor other data about the old file's layout.</summary>
    public string? Comment
    {
        get
        {
            if (IsImageJ)
            {
                return Field(TextTags.Comment) is { } own ? Uri.UnescapeDataString(own) : null;
            }

            return text is [not ('<' or '{'), ..] ? text : null;
        }
    }

    /// <summary>Whether the pages run through channels or depths as well as time.</summary>
    public bool IsHyperstack => IsImageJ
        ? Count(Field("channels")) > 1 || (Count(Field("slices")) > 1 && Count(Field("frames")) > 1)
        : Count(Attribute("SizeC")) > Count(Attribute("SamplesPerPixel"))
            || (Count(Attribute("SizeZ")) > 1 && Count(Attribute("SizeT")) > 1);

    /// <summary>1, unless our note says that ImageJ's channels are a frame's planes, and they still agree.</summary>
    public int PagesPerFrame => Notes.Planes is { } planes && planes == Count(Field("channels")) ? planes : 1;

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
            if (Notes.Rate is { } noted && seconds is { } interval && Math.Abs(noted.Value * interval - 1) < 1e-6)
            {
                return noted;
            }

            return Rates.Nearest(seconds > 0 ? 1 / seconds.Value : Real(Field("fps")) ?? 0);
        }
    }

    /// <summary>
    /// How many pages it promises. Python's tifffile can leave out directories too, and then gives the array's shape.
    /// </summary>
    public long? Images(FrameFormat page)
    {
        bool isTruncated = text.Contains("\"truncated\": true", StringComparison.Ordinal);
        if (!isTruncated || Between("\"shape\": [", ']') is not { } shape)
        {
            return Numbers.Whole(Field("images"));
        }

        double samples = shape.Split(',').Aggregate(1.0, (product, side) => product * (Numbers.Real(side) ?? 0));
        return (long)Math.Round(samples / page.Width / page.Height / page.PlaneCount);
    }

    public static string Write(long frames, ClipInfo clip, Notes notes)
    {
        // In a composite, ImageJ would add alpha to the picture as one more light.
        string mode = clip.Format.HasAlpha ? "grayscale" : "composite";
        string?[] lines =
        [
            "ImageJ=1.11a",
            $"images={frames * (notes.Planes ?? 1)}",
            notes.Planes is { } channels ? $"channels={channels}" : null,
            frames > 1 ? $"frames={frames}" : null,
            notes.Planes is null ? null : $"hyperstack=true\nmode={mode}",
            clip.Details.Calibration?.UnitName is { } unit ? $"unit={unit}" : null,
            notes.Rate is { } rate ? FormattableString.Invariant($"finterval={rate.Inverse.Value:R}") : null,
            notes.Bits is null ? null : $"min=0\nmax={clip.Format.MaxValue}",
            TextTags.Find(clip, TextTags.Comment) is { } comment ? $"comment={Uri.EscapeDataString(comment)}" : null,
            notes.ToString() is [_, ..] noted ? $"videodenoise={noted}" : null,
        ];
        return string.Concat(lines.OfType<string>().Select(line => line + '\n'));
    }

    private static long Count(string? number) => Math.Max(Numbers.Whole(number) ?? 1, 1);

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
