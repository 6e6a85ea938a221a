using System.Diagnostics;
using System.Text;
using VideoDenoise.Cli.Comparing;
using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Files;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Cli.Commands;

internal static class CompareCommand
{
    private static readonly Argument<string> Truth = new("TRUTH") { Description = "The clean clip or still." };
    private static readonly Argument<string> Result =
        new("RESULT") { Description = "The one to score, of the same size and length." };
    private static readonly Option<bool> Json = Options.Switch("--json", "Print JSON in place of the table.");
    private static readonly Option<bool> Overall = Options.Switch("--overall", "Leave out each frame's figures.");
    private static readonly Option<string?> Picture =
        Options.Text("--picture", "FILE.png", "Draw zoomed crops, their difference, and PSNR over time.");
    private static readonly Option<long?> Frame =
        Options.Whole("--frame", "The frame to draw, counted from 0. [default: the one with the lowest PSNR]", 0);

    public static Command Create()
    {
        ToolCommand command = new("compare", "Score a clip against its ground truth: PSNR, SSIM, MAE and NCD.")
        {
            Examples =
            [
                ("Score a result.", "compare clean.mp4 result.mkv --overall"),
                ("Draw its worst frame.", "compare clean.mp4 result.mkv --picture difference.png"),
            ],
        };
        command.Add(Truth);
        command.Add(Result);
        command.AddGroup("Reading", ReadingOptions.ForEither);
        command.AddGroup("Scores", Json, Overall);
        command.AddGroup("Drawing", Picture, Frame, SheetOptions.At, RunOptions.Overwrite);
        command.AddGroup("Running", RunOptions.Threads, RunOptions.Quiet);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parse)
    {
        Check(parse);
        using Interruption interruption = new();
        IFrameSource Open(Argument<string> clip) => Opening.Clip(
            new(parse.GetRequiredValue(clip), Terminal.Warn) { Reading = ReadingOptions.Of(parse), MayLackSeries = true },
            interruption.Stop);
        using IFrameSource truth = Open(Truth), result = Open(Result);
        OutputRules rules = new(parse.GetValue(RunOptions.Overwrite), [.. truth.Files, .. result.Files]);
        using OutputFile? file = parse.GetValue(Picture) is { } path ? new(SheetOptions.Drawable(path), rules) : null;
        using StripeWorkers workers = new(RunOptions.ThreadsOf(parse));
        ComparisonPicture? picture =
            file is null ? null : new(parse.GetValue(Frame), parse.GetValue(SheetOptions.At), workers);

        bool quiet = parse.GetValue(RunOptions.Quiet);
        var clock = Stopwatch.StartNew();
        Comparison comparison = new ClipComparer(truth, result, workers, Terminal.Warn)
        {
            FrameDone = (soFar, toLevels) =>
            {
                picture?.Consider(soFar, toLevels);
                if (!quiet)
                {
                    ShowProgress(soFar.Frames.Count, truth.Info.FrameCount, clock.Elapsed);
                }
            },
        }.Run(interruption.Stop);

        file?.Write(picture!.ToPng(comparison));
        file?.Commit();
        if (!quiet)
        {
            Terminal.Say($"{Words.Count(comparison.Frames.Count, "frame")} of {comparison.Width}x{comparison.Height}, "
                + $"compared as {comparison.BitDepth}-bit {NameOf(comparison.Layout)}.");
        }

        Print(comparison, parse.GetValue(Json), perFrame: !parse.GetValue(Overall));
        return DamageReport.StatusOf(truth, result);
    }

    private static void Check(ParseResult parse)
    {
        if (parse.GetValue(Truth) == "-" && parse.GetValue(Result) == "-")
        {
            throw new UsageException("Only one clip can come from standard input. Name the other's file.");
        }

        if (parse.GetValue(Picture) is null
            && (parse.GetValue(Frame) is not null || parse.GetValue(SheetOptions.At) is not null))
        {
            throw new UsageException("--frame and --at choose what is drawn. Add --picture FILE.png.");
        }
    }

    private static void ShowProgress(int frames, long? claimed, TimeSpan elapsed) =>
        ProgressLine.Show(new(frames, claimed < frames ? null : claimed, elapsed));

    private static string NameOf(Layout layout) =>
        layout switch { Layout.Grey => "grey", Layout.Bayer => "Bayer", _ => $"{layout}".ToUpperInvariant() };

    private static void Print(Comparison comparison, bool asJson, bool perFrame)
    {
        using Stream output = Console.OpenStandardOutput();
        output.Write(asJson
            ? ComparisonText.ToJson(comparison, perFrame)
            : Encoding.UTF8.GetBytes(string.Join('\n', ComparisonText.Table(comparison, perFrame)) + '\n'));
    }
}
