using VideoDenoise.Formats.Files;

namespace VideoDenoise.Formats.Photron;

/// <summary>
/// Finds the other file of a Photron pair: by the same name in the same folder, never by what a header says.
/// </summary>
internal static class PhotronPair
{
    public static readonly string[] HeaderExtensions = [".cihx", ".cih"];
    public static readonly string[] FrameExtensions = [".mraw"];

    /// <summary>
    /// The named file if it has one of the extensions, or else its neighbour that has, in any letter case.
    /// </summary>
    public static string Find(string named, string[] extensions)
    {
        if (extensions.Contains(Path.GetExtension(named), StringComparer.OrdinalIgnoreCase))
        {
            return named;
        }

        try
        {
            string? found = File.Exists(named)
                ? Beside(named, extensions) ?? Beside(FileIdentity.Resolve(named), extensions)
                : throw new FileNotFoundException();
            if (found is null)
            {
                string wanted = string.Join(" or ",
                    extensions.Select(extension => $"'{Path.GetFileNameWithoutExtension(named)}{extension}'"));
                throw new DenoiseException(
                    $"'{named}' is one of a pair, and needs {wanted} beside it. Put both in one folder.");
            }

            return SideFiles.Checked(named, found);
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw FileErrors.Reading(named, error);
        }
    }

    private static string? Beside(string named, string[] extensions)
    {
        string stem = Path.GetFileNameWithoutExtension(named);
        string[] names = [.. extensions.Select(extension => stem + extension)];
        return extensions.Select(extension => Path.ChangeExtension(named, extension)).FirstOrDefault(File.Exists)
            ?? Directory.EnumerateFiles(SideFiles.FolderOf(named))
                .Where(path => names.Contains(Path.GetFileName(path), StringComparer.OrdinalIgnoreCase))
                .OrderByDescending(path => Path.GetFileNameWithoutExtension(path) == stem)
                .ThenByDescending(path => path, StringComparer.Ordinal)
                .FirstOrDefault();
    }
}
