using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Cli.Parsing;

/// <summary>The options for which clip an input stands for.</summary>
internal static class ReadingOptions
{
    private static readonly Option<long?> Series = Options.Whole(
        "--series", "Which position or cycle to read, counted from 0, where the input has several.", 0, int.MaxValue);

    private static readonly Option<string?> Axes = Options.Text("--axes", "ORDER",
        "What an array's or stack's axes are, slowest first, such as YXT or TCYX. [default: what the file says]");

    private static readonly Option<string?> Dataset = Options.Text("--dataset", "PATH",
        "Which dataset of an HDF5, NWB or MATLAB file holds the frames. [default: its only stack]");

    private static readonly Option<string?> Raw = Options.Text("--raw", "WxH:TYPE",
        "The size and type of frames that have no header, such as 640x480:uint16 or 64x64:float32be.");

    public static Option[] All => [Series, Axes, Dataset, Raw];

    /// <summary>Those that a clip which has no use for them can pass over.</summary>
    public static Option[] ForEither => [Series, Dataset, Raw];

    public static ReadingSettings Of(ParseResult parse) => new()
    {
        Series = parse.GetValue(Series),
        Axes = parse.GetValue(Axes) is { } order ? AxisOrder.Parse(order) : null,
        Dataset = parse.GetValue(Dataset),
        Raw = parse.GetValue(Raw) is { } layout ? RawLayout.Parse(layout) : null,
    };
}
