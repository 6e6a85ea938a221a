using VideoDenoise;
using VideoDenoise.Cli;
using VideoDenoise.Cli.Commands;

RootCommand root = new("Cleans noisy video in real time.")
{
    DenoiseCommand.Create(),
    LiveCommand.Create(),
    InfoCommand.Create(),
    TryCommand.Create(),
    CompareCommand.Create(),
    NoiseCommand.Create(),
    FiltersCommand.Create(),
};

try
{
    return await root.Parse(args).InvokeAsync(new() { EnableDefaultExceptionHandler = false });
}
catch (DenoiseException error)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return error is UsageException ? ExitStatus.WrongUsage : ExitStatus.Failed;
}
