using VideoDenoise.Pipeline;

namespace VideoDenoise.Cli.Jobs;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int WrongUsage = 2;
    public const int DamagedInput = 3;
    public const int Interrupted = 130;

    public static int Of(RunSummary run) => run.Interrupted ? Interrupted : run.Damage is null ? Done : DamagedInput;
}
