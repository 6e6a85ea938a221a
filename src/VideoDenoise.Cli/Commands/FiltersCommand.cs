using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Definitions;

namespace VideoDenoise.Cli.Commands;

internal static class FiltersCommand
{
    public static Command Create()
    {
        ToolCommand command = new("filters", "List every filter, its parameters and what it is for.")
        {
            Examples = [("See what --filter takes.", "filters")],
        };
        command.SetAction(_ => Console.WriteLine($"""
            A chain is filters joined by commas, each with its parameters after colons:

                --filter rotf:k=2:threshold=40,rlsf:sigma=50

            Parameters are shown with their defaults. Levels are in 8-bit units, whatever the clip's depth.
            Without --filter, {Catalogue.Default} runs.

            {DefinitionHelp.Of(Catalogue.Filters)}

            {ChainParser.None,-7} Passes frames unchanged, to convert or cut a clip.
            """));
        return command;
    }
}
