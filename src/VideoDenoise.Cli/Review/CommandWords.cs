using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Parsing;

namespace VideoDenoise.Cli.Review;

/// <summary>
/// The options of a <c>denoise</c> command. The page shows them, and they go through that command's own parser, so what
/// is shown is what is done.
/// </summary>
internal sealed class CommandWords(ServedFolder folder)
{
    private readonly List<string> _parsed = [], _shown = [];

    /// <summary>Null adds nothing.</summary>
    public void Add(string option, string? value) => Add(option, value, value);

    public void AddFile(string option, string? name)
    {
        if (name is not null)
        {
            Add(option, folder.PathOfClip(name), NeverAnOption(name));
        }
    }

    public void AddSwitch(string option, bool isOn)
    {
        if (isOn)
        {
            _parsed.Add(option);
            _shown.Add(option);
        }
    }

    public ParseResult Parse()
    {
        Command command = new("denoise");
        Option[] options =
        [
            .. JobOptions.Range, ProcessingOptions.Crop, .. ProcessingOptions.Layouts, .. ProcessingOptions.Calibrating,
            RunOptions.Preset, RunOptions.Strength, RunOptions.Filter, .. ShowOptions.All, ProcessingOptions.Depth,
            .. EncodingOptions.Writing,
        ];
        Array.ForEach(options, command.Add);
        ParseResult parse = command.Parse(_parsed, new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        return parse.Errors is [var error, ..] ? throw new UsageException(error.Message) : parse;
    }

    /// <summary>The line to type in the served folder.</summary>
    public string Show(string command, string input, string? output)
    {
        string[] target = output is null ? [] : ["-o", NeverAnOption(output)];
        string[] words = [ToolCommand.Tool, command, NeverAnOption(input), .. target, .. _shown];
        return string.Join(' ', words.Select(Quoted));
    }

    private static string NeverAnOption(string name) => name[0] == '-' ? $"./{name}" : name;

    // In single quotes, a POSIX shell and PowerShell expand nothing. Only double ones also suit cmd.
    private static string Quoted(string word) =>
        word.All(c => char.IsLetterOrDigit(c) || "-_./:=+".Contains(c) || (c == ',' && !OperatingSystem.IsWindows())) ? word
        : !OperatingSystem.IsWindows() ? $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'"
        : word.AsSpan().ContainsAny("$`\"") ? $"'{word.Replace("'", "''", StringComparison.Ordinal)}'"
        : $"\"{word}\"";

    private void Add(string option, string? parsed, string? shown)
    {
        if (parsed is null || shown is null)
        {
            return;
        }

        // The parser would take such a value for the next option. A number may be negative.
        if (parsed is ['-', not (>= '0' and <= '9'), ..])
        {
            throw new UsageException($"{option} cannot be '{shown}'.");
        }

        _parsed.AddRange([option, parsed]);
        _shown.AddRange([option, shown]);
    }
}
