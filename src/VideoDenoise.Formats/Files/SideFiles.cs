namespace VideoDenoise.Formats.Files;

/// <summary>The files that an input draws on. None may lie outside its folder.</summary>
internal static class SideFiles
{
    /// <summary>The path of a file that <paramref name="input"/> names. It need not exist.</summary>
    public static string Beside(string input, string name)
    {
        name = name.StartsWith("./", StringComparison.Ordinal) ? name[2..] : name;
        if (name is "" or "." or ".." || name.AsSpan().ContainsAny("/\\\0") || Path.IsPathRooted(name))
        {
            throw new DenoiseException($"'{input}' names the file '{name}', but only files in its own folder are "
                + "read. Put the set in one folder, with Bio-Formats' bfconvert.");
        }

        string path = Path.Combine(Path.GetDirectoryName(input) ?? "", name);
        try
        {
            return File.Exists(path) && new FileInfo(path).LinkTarget is not null ? Checked(input, path) : path;
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw FileErrors.Reading(path, error);
        }
    }

    /// <summary>Refuses a link that leads neither to the input's folder nor to where the input itself leads.</summary>
    public static string Checked(string input, string path)
    {
        string home = RealFolder(path);
        return home == RealFolder(input) || home == FileIdentity.Resolve(FolderOf(input))
            ? path
            : throw new DenoiseException(
                $"'{path}' is a link that leads out of its folder, and is not followed. Put the files in one folder.");
    }

    public static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;

    private static string RealFolder(string path) => FolderOf(FileIdentity.Resolve(path));
}
