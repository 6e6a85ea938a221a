namespace VideoDenoise.Cli.Commands;

internal static class TryCommand
{
    public static Command Create() => new("try");
}
