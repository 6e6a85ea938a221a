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
        if (parse.Tokens is [{ Type: TokenType.Directive, Value: var directive }, ..]
            && directive.StartsWith("[suggest", StringComparison.Ordinal))
        {
            // A shell asks how to complete a line, which may well be wrong so far.
            return parse;
        }

        if (Wildcards.ExpandInputs(parse) is { } expanded)
        {
            parse = root.Parse(expanded, literal);
        }

        Command command = parse.CommandResult.Command;
        if (parse.Action is { ClearsParseErrors: true } && parse.Errors.Count == 0)
        {
            return parse;
        }

        string name = command == root ? ToolCommand.Tool : command.Name;
        string pointer = $"See {ToolCommand.Tool} {(command == root ? "" : command.Name + " ")}--help.";
        if (UnknownOption(parse, arguments) is { } option)
        {
            string nearest = Spelling.Suggest(option, [.. command.Options.Select(known => known.Name), "--help"]);
            throw new UsageException($"{name} has no option '{option}'. {nearest}{pointer}");
        }

        if (command == root && parse.UnmatchedTokens is [var word, ..])
        {
            throw UnknownCommand(root, word);
        }

        if (parse.Errors is [var error, ..])
        {
            string cause = error.SymbolResult switch
            {
                ArgumentResult { Tokens: [], Parent: CommandResult } missing =>
                    $"{name} needs {missing.Argument.Name.ToUpperInvariant()}.",
                _ when (error.SymbolResult as OptionResult ?? error.SymbolResult?.Parent as OptionResult)
                    is { Tokens.Count: not 1 } wrong => wrong.Tokens.Count == 0
                        ? $"{wrong.Option.Name} needs a value: {wrong.Option.Name} {wrong.Option.HelpName}."
                        : $"{wrong.Option.Name} is given {wrong.Tokens.Count} times. Give it once.",
                CommandResult when parse.UnmatchedTokens is [var extra, ..] => $"{name} has no use for '{extra}'.",
                _ => error.Message,
            };
            throw new UsageException($"{cause} {pointer}");
        }

        return parse.Tokens.Any(token => token.Value.Length == 0)
            ? throw new UsageException("An argument is empty. Check the quotes and the shell's variables.")
            : parse;
    }

    public static UsageException UnknownCommand(Command root, string word) => new(
        $"Unknown command '{word}'. {Spelling.Advise(word, [.. root.Subcommands.Select(command => command.Name)])}");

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
