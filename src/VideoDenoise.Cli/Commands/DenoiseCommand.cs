namespace VideoDenoise.Cli.Commands;

internal static class DenoiseCommand
{
    public static Command Create() => new("denoise");
}
