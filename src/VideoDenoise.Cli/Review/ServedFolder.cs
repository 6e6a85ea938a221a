using System.Text.Json.Nodes;
using VideoDenoise.Cli.Jobs;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Images;

namespace VideoDenoise.Cli.Review;

/// <summary>The folder that the page may read and write under. The page knows files by their names within it.</summary>
internal sealed class ServedFolder(string path)
{
    public const int MostListed = 5000;

    // So many of a folder's images are opened, to tell frames of one clip from stacks.
    private const int MostProbed = 3;

    private readonly string _prefix = WithSeparator(FileIdentity.Resolve(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))));

    public string FullName => Path.TrimEndingDirectorySeparator(_prefix);

    /// <summary>The full path of a file or folder, which need not exist. No link in it may lead outside.</summary>
    public string PathOf(string name)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(name, _prefix));
        return Path.IsPathRooted(name) || !IsUnder(full) ? throw Outside(name) : Checked(full);
    }

    /// <summary>
    /// The same for a clip, which may be several files: those of a folder or a numbered pattern, or a header beside the
    /// frames. They are checked before any is opened.
    /// </summary>
    public string PathOfClip(string name)
    {
        string full = PathOf(name), stem = Path.GetFileName(full).Split('.')[0];
        bool isFolder = Directory.Exists(full), isPattern = !isFolder && NamePattern.Parse(full) is not null;
        DirectoryInfo folder = new(isFolder ? full : Path.GetDirectoryName(full)!);
        foreach (FileSystemInfo entry in folder.Exists ? folder.EnumerateFileSystemInfos() : [])
        {
            bool isNamesake = entry.Name.Split('.')[0].Equals(stem, StringComparison.OrdinalIgnoreCase);
            if ((isPattern || ((isFolder || isNamesake) && Folders.IsClip(entry.Name)))
                && entry.Attributes.HasFlag(FileAttributes.ReparsePoint))
            {
                _ = Checked(entry.FullName);
            }
        }

        return full;
    }

    /// <summary>Refuses a clip that is made of files outside, as when one file names others.</summary>
    public void Require(IEnumerable<string> files)
    {
        foreach (string file in files)
        {
            _ = Checked(Path.GetFullPath(file));
        }
    }

    /// <summary>The page's name for a path, or null if that lies outside.</summary>
    public string? NameOf(string file)
    {
        string real = FileIdentity.Resolve(file);
        return IsUnder(real) ? Path.GetRelativePath(_prefix, real).Replace(Path.DirectorySeparatorChar, '/') : null;
    }

    /// <summary>A message with the page's names in place of full paths.</summary>
    public string Shorten(string message) => message.Replace($"'{_prefix}", "'", StringComparison.Ordinal);

    /// <summary>A folder's folders and clips in natural order, and how many images it has that could be one clip.</summary>
    public JsonObject List(string name)
    {
        DirectoryInfo folder = new(PathOf(name));
        FileSystemInfo[] entries = folder.Exists
            ? [.. folder.EnumerateFileSystemInfos().Where(entry => entry.Name[0] != '.' && IsOffered(entry))]
            : throw new DenoiseException($"'{name}' is no folder.");
        Array.Sort(entries, (a, b) => a is DirectoryInfo == b is DirectoryInfo
            ? ImageList.Compare(a.Name, b.Name)
            : a is DirectoryInfo ? -1 : 1);
        FileSystemInfo[] images = Array.FindAll(entries, entry => entry is FileInfo && ImageFormats.IsImage(entry.Name));
        return new()
        {
            ["entries"] = new JsonArray([.. entries.Take(MostListed).Select(Describe)]),
            ["unlisted"] = Math.Max(entries.Length - MostListed, 0),
            ["images"] = images.Length > 1 && !images.Take(MostProbed).Any(image => ImageFormats.IsStack(image.FullName) == true)
                ? images.Length
                : 0,
        };
    }

    private static string WithSeparator(string folder) =>
        Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar;

    private static JsonObject Describe(FileSystemInfo entry) => new()
    {
        ["name"] = entry.Name,
        ["bytes"] = entry is FileInfo ? new FileInfo(FileIdentity.Resolve(entry.FullName)).Length : null,
        ["modified"] = new DateTimeOffset(entry.LastWriteTimeUtc).ToUnixTimeMilliseconds(),
    };

    private bool IsOffered(FileSystemInfo entry)
    {
        try
        {
            return (entry is DirectoryInfo || Folders.IsClip(entry.Name))
                && (!entry.Attributes.HasFlag(FileAttributes.ReparsePoint)
                    || (FileIdentity.Resolve(entry.FullName) is var real && IsUnder(real) && Path.Exists(real)));
        }
        catch (IOException)
        {
            return false;
        }
    }

    private bool IsUnder(string full) => WithSeparator(full).StartsWith(
        _prefix, OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);

    private string Checked(string full) =>
        !IsUnder(FileIdentity.Resolve(full)) ? throw Outside(IsUnder(full) ? Path.GetRelativePath(_prefix, full) : full)
        : FileIdentity.Of(full) is { IsSpecial: true }
            ? throw new DenoiseException($"'{full}' is a pipe or a device, and the viewer takes only files.")
        : full;

    private DenoiseException Outside(string name) => new($"'{name}' leads outside {FullName}, "
        + "and the viewer keeps to the folder that it was started on. Start it on a folder that holds the file itself.");
}
