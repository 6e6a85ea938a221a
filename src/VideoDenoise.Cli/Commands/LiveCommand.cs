namespace VideoDenoise.Cli.Commands;

internal static class LiveCommand
{
    public static Command Create() => new("live");
}
