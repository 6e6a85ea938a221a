using System.CommandLine.Invocation;
using VideoDenoise.Cli.Output;

namespace VideoDenoise.Cli.Parsing;

/// <summary>Prints a command's help. The parser's own can neither group options nor add examples.</summary>
internal sealed class Help : SynchronousCommandLineAction
{
    private const int Indent = 30;

    public override bool ClearsParseErrors => true;

    public static string Of(Command command) =>
        string.Join("\n\n", (command is ToolCommand own ? Sections(own) : Overview(command)).OfType<string>());

    public override int Invoke(ParseResult parseResult)
    {
        Console.WriteLine(Of(parseResult.CommandResult.Command));
        return 0;
    }

    private static string?[] Overview(Command root) =>
    [
        root.Description,
        $"Usage:\n  {ToolCommand.Tool} COMMAND [options]",
        Section("Commands", root.Subcommands.Select(command => Entry(Usage(command), command.Description))),
        Section("Options", root.Options.Select(Entry)),
        Examples(root.Subcommands.OfType<ToolCommand>().Select(command => command.Examples[0])),
    ];

    private static string?[] Sections(ToolCommand command) =>
    [
        command.Description,
        $"Usage:\n  {ToolCommand.Tool} {Usage(command)}{(command.Options.Count > 0 ? " [options]" : "")}",
        Section("Arguments", command.Arguments.Select(argument => Entry(argument.Name, argument.Description))),
        .. command.Groups.Select(group => Section(group.Key, group.Select(Entry))),
        command.Appendix?.Invoke(),
        Examples(command.Examples),
    ];

    private static string Usage(Command command) =>
        string.Join(' ', [command.Name, .. command.Arguments.Select(Usage)]);

    private static string Usage(Argument argument) =>
        argument.Arity.MaximumNumberOfValues > 1 ? $"{argument.Name}..."
        : argument.Arity.MinimumNumberOfValues == 0 ? $"[{argument.Name}]"
        : argument.Name;

    private static string? Section(string heading, IEnumerable<string> entries) =>
        string.Join('\n', entries) is [_, ..] body ? $"{heading}:\n{body}" : null;

    private static string? Examples(IEnumerable<(string Purpose, string Arguments)> examples) => Section(
        "Examples", examples.Select(example => $"  # {example.Purpose}\n  {ToolCommand.Tool} {example.Arguments}"));

    private static string Entry(Option option)
    {
        string names = string.Join(", ", option.Aliases.Where(alias => alias[0] == '-').Append(option.Name));
        return Entry($"{names} {option.HelpName}".TrimEnd(), option.Description);
    }

    private static string Entry(string term, string? text) => Columns.Entry("  " + term, text ?? "", Indent);
}
