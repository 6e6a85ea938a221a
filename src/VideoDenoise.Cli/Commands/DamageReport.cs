using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Output;
using VideoDenoise.Formats;

namespace VideoDenoise.Cli.Commands;

internal static class DamageReport
{
    /// <summary>Warns of the damage that these sources came to, and gives the exit status.</summary>
    public static int StatusOf(params IFrameSource[] sources)
    {
        string[] damage = [.. sources.Select(source => source.Damage).OfType<string>().Distinct()];
        Array.ForEach(damage, Terminal.Warn);
        return damage.Length == 0 ? ExitStatus.Done : ExitStatus.DamagedInput;
    }
}
