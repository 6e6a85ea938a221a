namespace VideoDenoise.Formats.Photron;

internal static class PhotronFormat
{
    public static FileFormat Entry { get; } =
        new("a Photron file", [.. PhotronPair.HeaderExtensions, .. PhotronPair.FrameExtensions], MrawSource.Open)
        {
            // An .mraw starts with its first pixels.
            NameDecides = true,
            SavedAs = ".tif",
        };
}
