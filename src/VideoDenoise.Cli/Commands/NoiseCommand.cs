namespace VideoDenoise.Cli.Commands;

internal static class NoiseCommand
{
    public static Command Create() => new("noise");
}
