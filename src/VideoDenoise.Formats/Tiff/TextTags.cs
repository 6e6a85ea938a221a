using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Tiff;

/// <summary>The text tags that pass to and from a video's metadata.</summary>
internal static class TextTags
{
    /// <summary>The key that has no tag of its own, and is kept in the description.</summary>
    public const string Comment = "comment";

    public static IReadOnlyList<(TiffTag Tag, string Key)> All { get; } =
    [
        (TiffTag.Title, "title"),
        (TiffTag.Make, "make"),
        (TiffTag.Model, "model"),
        (TiffTag.Date, "date"),
        (TiffTag.Artist, "artist"),
        (TiffTag.Copyright, "copyright"),
    ];

    /// <summary>Containers spell a key in either case.</summary>
    public static string? Find(ClipInfo clip, string key) =>
        clip.Details.Tags.FirstOrDefault(tag => tag.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;

    public static Dictionary<string, string> Read(TiffDirectory directory, string? comment) => All
        .Select(tag => (tag.Key, Text: directory.Text(tag.Tag)))
        .Append((Key: Comment, Text: comment))
        .Where(tag => tag.Text is not null)
        .ToDictionary(tag => tag.Key, tag => tag.Text!);
}
