using VideoDenoise;
using VideoDenoise.Cli.Commands;
using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;

using Utf8Console console = new();
FileSizeLimit.Survive();
try
{
    RootCommand root = Root.Create();
    int status = CommandLine.Parse(root, args.Length == 0 ? ["--help"] : Root.WithCommand(root, args))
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
