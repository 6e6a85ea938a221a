using VideoDenoise.Cli.Output;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Images;
using VideoDenoise.Formats.Photron;
using VideoDenoise.Formats.Table;
using VideoDenoise.Formats.Tiff;
using VideoDenoise.Formats.Video.Reading;
using VideoDenoise.Parts;

namespace VideoDenoise.Cli.Jobs;

/// <summary>The files that a batch's input stands for.</summary>
internal static class InputFiles
{
    /// <summary>A wildcard or a folder names all files of a Photron pair or an OME set, which are one clip.</summary>
    public static IEnumerable<string> DistinctClips(IEnumerable<string> inputs)
    {
        HashSet<string> seen = new(FileIdentity.Names);
        foreach (string input in inputs)
        {
            if (seen.Add(Path.GetFullPath(PhotronFormat.Entry.Names(input) ? Path.ChangeExtension(input, ".cih") : input)))
            {
                seen.UnionWith(IsOfSet(input) ? Of(input).Select(Path.GetFullPath) : []);
                yield return input;
            }
        }
    }

    /// <summary>Those that exist, each once. Only its source knows those of a folder, a pattern, a header or a set.</summary>
    public static string[] Of(string input)
    {
        try
        {
            bool isAlone = Path.Exists(input) && !Directory.Exists(input)
                && !PhotronFormat.Entry.Names(input) && !IsOfSet(input);
            string[]? pieces = Clips.PiecesOf(input, _ => { });
            using IFrameSource? source = isAlone || pieces is not null || input == "-" || VideoFormats.IsUrl(input)
                ? null
                : Clips.Open(new(input, _ => { }) { TakesLayers = true, Reading = new() { Series = 0 } });
            return [.. (source?.Files ?? pieces ?? []).Append(input).Where(File.Exists).DistinctBy(FileIdentity.Resolve)
                .OrderBy(Path.GetFileName, StringComparer.Ordinal)];
        }
        catch (Exception error) when (Terminal.Explain(error) is not null)
        {
            return File.Exists(input) ? [input] : [];
        }
    }

    /// <summary>Their fingerprint. Null for a pipe or a stream, and for what cannot be read.</summary>
    public static string? MarkOf(string input)
    {
        try
        {
            return input != "-" && FileIdentity.Of(input) is not { IsSpecial: true } && Of(input) is [_, ..] files
                ? Fingerprint.Of(files)
                : null;
        }
        catch (DenoiseException)
        {
            return null;
        }
    }

    private static bool IsOfSet(string input) =>
        ImageFormats.IsTiff(input) && FileIdentity.Of(input) is { IsSpecial: false }
        && StackFolder.IsSet(input, isAlone: false);
}
