using System.CommandLine.Parsing;
using VideoDenoise.Filters.Definitions;

namespace VideoDenoise.Cli.Parsing;

/// <summary>Parses the arguments, and turns whatever is wrong with them into one line.</summary>
internal static class CommandLine
{
    public static ParseResult Parse(Command root, string[] arguments)
    {
        // A file may be called "@take" or "-old.mp4".
        ParserConfiguration literal = new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        ParseResult parse = root.Parse(arguments, literal);
        if (Wildcards.ExpandInputs(parse) is { } expanded)
        {
            parse = root.Parse(expanded, literal);
        }

        Command command = parse.CommandResult.Command;
        if (parse.Action is { ClearsParseErrors: true } && parse.Errors.Count == 0)
        {
            return parse;
        }

        if (UnknownOption(parse, arguments) is { } option)
        {
            throw new UsageException(
                $"{command.Name} has no option '{option}'. "
                    + $"{Spelling.Advise(option, [.. command.Options.Select(o => o.Name)])}");
        }

        if (command == root && parse.UnmatchedTokens is [var word, ..])
        {
            throw new UsageException(
                $"Unknown command '{word}'. {Spelling.Advise(word, [.. root.Subcommands.Select(c => c.Name)])}");
        }

        if (parse.Errors is [var error, ..])
        {
            string cause = error.SymbolResult is ArgumentResult { Tokens: [], Parent: CommandResult } missing
                ? $"{command.Name} needs {missing.Argument.Name.ToUpperInvariant()}."
                : error.Message;
            throw new UsageException($"{cause} See {root.Name} {(command == root ? "" : command.Name + " ")}--help.");
        }

        return parse.Tokens.Any(token => token.Value.Length == 0)
            ? throw new UsageException("An argument is empty. Check the quotes and the shell's variables.")
            : parse;
    }

    // The parser takes a misspelt option for a file's name.
    private static string? UnknownOption(ParseResult parse, string[] arguments) =>
        parse.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens)
            .Select(token => token.Value)
            .Concat(parse.UnmatchedTokens)
            .Where(
                word =>
                    word is ['-', _, ..] && !Path.Exists(word) && arguments.TakeWhile(a => a != "--").Contains(word))
            .Select(word => word.Split('=')[0])
            .FirstOrDefault();
}
