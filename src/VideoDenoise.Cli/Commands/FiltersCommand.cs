namespace VideoDenoise.Cli.Commands;

internal static class FiltersCommand
{
    public static Command Create() => new("filters");
}
