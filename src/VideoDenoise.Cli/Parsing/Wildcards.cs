using System.CommandLine.Parsing;

namespace VideoDenoise.Cli.Parsing;

/// <summary>Expands <c>*</c> and <c>?</c> in an input's name where the shell did not, as on Windows.</summary>
internal static class Wildcards
{
    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>The command line with its inputs expanded, but no option's value. Null if nothing changes.</summary>
    public static string[]? ExpandInputs(ParseResult parse)
    {
        HashSet<Token> inputs = new(
            parse.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens),
            ReferenceEqualityComparer.Instance);
        string[] words =
            [.. parse.Tokens.SelectMany(word => inputs.Contains(word) ? Expand(word.Value) : [word.Value])];
        return words.SequenceEqual(parse.Tokens.Select(word => word.Value)) ? null : words;
    }

    /// <summary>
    /// The names that match, in order. A name stays as it is if a file really has it, if it is a URL, or if nothing
    /// matches.
    /// </summary>
    private static string[] Expand(string name)
    {
        // A Windows root may have a question mark of its own: \\?\C:\
        string root = Path.GetPathRoot(name) ?? "";
        string rest = name[root.Length..];
        if (!HasWildcard(rest) || Path.Exists(name) || name.Contains("://", StringComparison.Ordinal))
        {
            return [name];
        }

        IEnumerable<string> matches = [root];
        foreach (string part in rest.Split(Separators, StringSplitOptions.RemoveEmptyEntries))
        {
            matches = matches.SelectMany(folder => Matching(folder, part).Select(entry => Path.Combine(folder, entry)));
        }

        Func<string, bool> exists = Path.EndsInDirectorySeparator(name) ? Directory.Exists : Path.Exists;
        string[] found = [.. matches.Where(exists).Select(NeverAnOption)];
        return found.Length > 0 ? found : [name];
    }

    private static bool HasWildcard(string text) => text.AsSpan().ContainsAny('*', '?');

    private static IEnumerable<string> Matching(string folder, string pattern)
    {
        if (!HasWildcard(pattern))
        {
            return [pattern];
        }

        // As in a shell, a name that starts with a dot must be asked for: macOS leaves "._take.cine" on shared disks.
        DirectoryInfo searched = new(folder.Length == 0 ? "." : folder);
        EnumerationOptions options = new() { AttributesToSkip = FileAttributes.System };
        return !searched.Exists ? [] : searched.EnumerateFileSystemInfos(pattern, options)
            .Select(entry => entry.Name)
            .Where(entry => entry[0] != '.' || pattern[0] == '.')
            .Order(StringComparer.Ordinal);
    }

    private static string NeverAnOption(string path) => path[0] == '-' ? Path.Combine(".", path) : path;
}
