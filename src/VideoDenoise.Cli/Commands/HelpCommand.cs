using VideoDenoise.Cli.Parsing;

namespace VideoDenoise.Cli.Commands;

internal static class HelpCommand
{
    public static Command Create(Command root)
    {
        Argument<string?> topic = new("COMMAND") { Arity = ArgumentArity.ZeroOrOne, Description = "Its name." };
        topic.CompletionSources.Add(_ => root.Subcommands.Select(command => command.Name));
        ToolCommand help = new("help", "Show a command's options and examples.")
        {
            Examples = [("See all that denoise takes.", "help denoise")],
        };
        help.Add(topic);
        help.SetAction(parse => Console.WriteLine(Help.Of(Find(root, parse.GetValue(topic)))));
        return help;
    }

    private static Command Find(Command root, string? name) => name is null
        ? root
        : root.Subcommands.FirstOrDefault(command => command.Name == name)
            ?? throw CommandLine.UnknownCommand(root, name);
}
