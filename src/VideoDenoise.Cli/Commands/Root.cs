using System.CommandLine.Help;
using VideoDenoise.Cli.Parsing;

namespace VideoDenoise.Cli.Commands;

internal static class Root
{
    /// <summary>Every command. A <see cref="RootCommand"/> also answers <c>[suggest]</c>, for tab completion.</summary>
    public static RootCommand Create()
    {
        RootCommand root = new("Cleans noisy video in real time. Start with: videodenoise denoise INPUT -o OUTPUT")
        {
            ViewCommand.Create(),
            DenoiseCommand.Create(),
            JoinCommand.Create(),
            LiveCommand.Create(),
            InfoCommand.Create(),
            DescribeCommand.Create(),
            TryCommand.Create(),
            AuditCommand.Create(),
            CompareCommand.Create(),
            NoiseCommand.Create(),
            FiltersCommand.Create(),
        };
        root.Add(HelpCommand.Create(root));
        root.Options.OfType<HelpOption>().Single().Action = new Help();
        return root;
    }

    /// <summary>A file's name in place of a command, which is what dropping the file on the program sends, is viewed.</summary>
    public static string[] WithCommand(Command root, string[] arguments) =>
        arguments is [var first, ..] && Path.Exists(first) && first[0] != '-' && root.Subcommands.All(command => command.Name != first)
            ? [ViewCommand.Name, .. arguments]
            : arguments;
}
