using VideoDenoise.Cli.Output;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Images;
using VideoDenoise.Formats.Photron;
using VideoDenoise.Formats.Table;

namespace VideoDenoise.Cli.Jobs;

/// <summary>Tells a folder of clips, which is a batch, from a folder of images, which is one clip.</summary>
internal static class Folders
{
    // FFmpeg reads these, and the table has no entry for them.
    private static readonly string[] OtherVideos =
    [
        ".webm", ".mts", ".m2ts", ".ts", ".mpg", ".mpeg", ".wmv", ".flv", ".mxf", ".ogv", ".3gp", ".dv", ".vob",
        ".nut", ".mjpeg", ".mjpg", ".h264", ".hevc",
    ];

    /// <summary>
    /// The inputs that a name stands for: a folder's clips in natural order, and the folder itself if it holds single
    /// images. Any other name stands for itself.
    /// </summary>
    public static string[] Expand(string input, Action<string> warn)
    {
        string[] files = FilesIn(input);
        string[] images = Array.FindAll(files, ImageFormats.IsImage);
        bool holdsStacks = images.Any(image => ImageFormats.IsStack(image) == true);
        bool holdsFrames = images.Length > 0 && !holdsStacks;
        string[] clips = Array.FindAll(files, file => ImageFormats.IsImage(file)
            ? holdsStacks && !ImageFormats.Still.Names(file)
            : IsClip(file) && !(holdsFrames && IsBareHeader(file, files)));
        if (clips.Length == 0)
        {
            return [input];
        }

        if (files.Except(clips).Except(holdsFrames ? images : []).ToArray() is [var first, ..] others)
        {
            warn($"'{input}' also holds {Words.Count(others.Length, "file")} of no known kind of clip, such as "
                + $"'{Path.GetFileName(first)}'. Name any that should be read.");
        }

        return holdsFrames ? [.. clips, input] : clips;
    }

    /// <summary>Whether a name is a folder that can only be a batch. No file is opened.</summary>
    public static bool HoldsOnlyClips(string input) =>
        FilesIn(input) is var files && files.Any(IsClip) && !files.Any(ImageFormats.IsImage);

    public static void Create(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw File.Exists(Path.TrimEndingDirectorySeparator(folder))
                ? new DenoiseException($"'{folder}' is a file. Name a folder.", error)
                : FileErrors.Writing(folder, error);
        }
    }

    private static string[] FilesIn(string input)
    {
        try
        {
            string[] files = input == "-" || !FileIdentity.IsFolder(input)
                ? []
                : Array.FindAll(Directory.GetFiles(input), file => Path.GetFileName(file)[0] != '.');
            Array.Sort(files, ImageList.Compare);
            return files;
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            // Whoever opens the folder says why it cannot be read.
            return [];
        }
    }

    public static bool IsClip(string file) => FormatTable.ByName(file) is not null
        || OtherVideos.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase);

    // Photron's software also saves a header beside a folder's images.
    private static bool IsBareHeader(string file, string[] files) => PhotronFormat.Entry.Names(file)
        && !files.Contains(Path.ChangeExtension(file, ".mraw"), StringComparer.OrdinalIgnoreCase);
}
