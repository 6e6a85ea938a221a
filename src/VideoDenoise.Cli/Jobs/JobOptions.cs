using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;

namespace VideoDenoise.Cli.Jobs;

/// <summary>The options of a command that reads a clip and writes one.</summary>
internal static class JobOptions
{
    private static readonly Option<long?> Start =
        Options.Whole("--start", "The first frame to read, counted from 0.", 0);
    private static readonly Option<long?> Frames = Options.Whole("--frames", "The most frames to read.", 1);

    public static Option<Rational?> Fps { get; } =
        Options.Rate("--fps", "The rate to play at. No frame is dropped or repeated.");

    public static Option[] Range => [Start, Frames, RunOptions.Series];

    public static Option[] Writing => [Fps, RunOptions.Codec, RunOptions.Crf, RunOptions.Overwrite];

    public static DenoiseJob Job(ParseResult parse, string input, string? output) => new(input, output)
    {
        Start = parse.GetValue(Start) ?? 0,
        Frames = parse.GetValue(Frames),
        Series = (int?)parse.GetValue(RunOptions.Series),
        PlaybackRate = parse.GetValue(Fps),
        Codec = parse.GetValue(RunOptions.Codec),
        Crf = parse.GetValue(RunOptions.Crf),
        Threads = RunOptions.ThreadsOf(parse),
        Overwrite = parse.GetValue(RunOptions.Overwrite),
        OnWarning = Terminal.Warn,
    };
}
