using System.CommandLine.Help;
using VideoDenoise;
using VideoDenoise.Cli.Commands;
using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;

// Not a RootCommand, which would take the assembly's name for the tool's.
Command root = new("videodenoise", "Cleans noisy video in real time. Start with: videodenoise denoise INPUT -o OUTPUT")
{
    DenoiseCommand.Create(),
    LiveCommand.Create(),
    InfoCommand.Create(),
    TryCommand.Create(),
    CompareCommand.Create(),
    NoiseCommand.Create(),
    FiltersCommand.Create(),
    new HelpOption(),
    new VersionOption(),
};

using Utf8Console console = new();
try
{
    int status = CommandLine.Parse(root, args.Length == 0 ? ["--help"] : args)
        .Invoke(new() { EnableDefaultExceptionHandler = false });
    return args.Length == 0 ? ExitStatus.WrongUsage : status;
}
catch (OperationCanceledException)
{
    Terminal.Say("Interrupted.");
    return ExitStatus.Interrupted;
}
catch (Exception error) when (Terminal.Explain(error) is { } explanation)
{
    Terminal.Error(explanation);
    return error is UsageException ? ExitStatus.WrongUsage : ExitStatus.Failed;
}
