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
            DenoiseCommand.Create(),
            JoinCommand.Create(),
            LiveCommand.Create(),
            InfoCommand.Create(),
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
}
