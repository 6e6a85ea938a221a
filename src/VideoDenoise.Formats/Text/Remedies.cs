namespace VideoDenoise.Formats.Text;

/// <summary>What to tell a user of a fault in a file, by the words that our readers and FFmpeg have for it.</summary>
internal static class Remedies
{
    private const string Copy = "Check that it was saved and copied in full.";
    private const string Rename = "It may be another kind of file under this name, or its start may be lost.";
    private const string Export = "Export it again from the program that made it, as a plain TIFF stack.";

    private static readonly (string Words, string Remedy)[] OfOurCauses =
    [
        ("does not start with", Rename),
        ("the disk fails", "Check the disk or the network, and copy the file from it again."),
        ("past the limit", Export),
        ("larger than any image", Export),
        ("are not read", Export),
        ("are not 8- or 16-bit", Export),
        ("are known", Export),
        ("more axes than", Export),
        ("does not fit in 32 bits", Export),
    ];

    private static readonly (string Words, string Sentences)[] OfFfmpegsErrors =
    [
        ("moov atom not found", "it lacks the index that ends an MP4. The recording or the copy may have been cut "
            + "short, or it is another kind of file."),
        ("partial file", $"it ends before its first frame does. {Copy}"),
        ("EBML header parsing failed", $"it does not start as Matroska does. {Rename}"),
        ("Invalid data found when processing input", "it is in no format that is known here. "
            + "Check that it is a video, and was copied in full."),
        ("Could not find tag for codec", "this kind of file cannot hold that codec. "
            + "Choose another extension or --codec; an .mkv holds any."),
    ];

    /// <summary>A sentence for a cause that one of our readers gave.</summary>
    public static string For(string cause) =>
        Array.Find(OfOurCauses, known => cause.Contains(known.Words, StringComparison.Ordinal)).Remedy ?? Copy;

    /// <summary>The cause and the remedy in plain words, for those of FFmpeg's errors that users meet.</summary>
    public static string? ForFfmpeg(string? error) => error is null ? null
        : Array.Find(OfFfmpegsErrors, known => error.Contains(known.Words, StringComparison.Ordinal)).Sentences;
}
