using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Cli.Trials;
using VideoDenoise.Filters.Chains;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Files;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Cli.Commands;

internal static class TryCommand
{
    private static readonly Argument<string> Input =
        new("INPUT") { Description = "A clip or a still, as denoise takes them." };
    private static readonly Option<string?> Output = Options.Text("--output", "SHEET.png", "The sheet to draw.", "-o");

    private static readonly Option<long?> Frame = Options.Whole(
        "--frame", $"The frame to show, counted from 0. [default: {Excerpt.Usual}, or a shorter clip's last]", 0);

    public static Command Create()
    {
        ToolCommand command = new("try", "Draw one frame as each filter leaves it, to choose by eye.")
        {
            Examples =
            [
                ("See every filter on one sheet.", "try night.cine -o sheet.png"),
                ("Look at one spot.", "try night.cine -o sheet.png --at 640,360 --filter auto --filter median"),
            ],
        };
        command.Add(Input);
        command.AddGroup("What to try (the presets and every other filter, unless you say)", [.. ChainOptions.All, .. ReadingOptions.All, Frame, SheetOptions.At]);
        command.AddGroup("Layouts that the source does not declare", ProcessingOptions.Layouts);
        command.AddGroup("Calibrating", ProcessingOptions.Calibrating);
        command.AddGroup("Showing", ShowOptions.Tone);
        command.AddGroup("Writing", Output, RunOptions.Overwrite);
        command.AddGroup("Running", RunOptions.Threads, RunOptions.Quiet);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parse)
    {
        string output = SheetOptions.Drawable(
            parse.GetValue(Output) ?? throw new UsageException("There is no output. Give -o SHEET.png."));
        string[] given = ChainOptions.Of(parse);
        FilterChain[] chains = [.. given.Select(text => new FilterChain(text))];
        Action<string> say = RunOptions.TellerOf(parse);

        using Interruption interruption = new();
        string input = parse.GetRequiredValue(Input);
        SourceRequest request = new(input, Terminal.Warn) { Reading = ReadingOptions.Of(parse), StartByRate = true };
        using IFrameSource source = Opening.Clip(request, interruption.Stop);
        var plan = Plan.Make(
            new(ProcessingOptions.Of(parse), source.Info, $"'{input}'", Terminal.Warn) { Reading = request.Reading },
            interruption.Stop);
        FrameFormat format = source.Info.Format;
        chains = given.Length > 0 ? chains : [.. Trial.Everything(format).Select(text => new FilterChain(text))];

        using StripeWorkers workers = new(RunOptions.ThreadsOf(parse));
        long Lookbehind() =>
            chains.Max(chain => (plan with { Filters = chain }).Lookbehind(new(source.Info.Format, workers)));
        using Excerpt excerpt = new(source, input, parse.GetValue(Frame), Lookbehind, interruption.Stop);
        using OutputFile file =
            new(output, new(parse.GetValue(RunOptions.Overwrite), [.. source.Files, .. plan.Calibration.Files]));
        TrialSheet sheet = new(excerpt, parse.GetValue(SheetOptions.At), ShowOptions.ToneOf(parse), workers);

        // Some filters differ only in how they weigh colours.
        bool skipsTwins = given.Length == 0 && format.Layout == Layout.Grey;
        foreach (FilterChain chain in chains)
        {
            say(sheet.Add(plan with { Filters = chain }, skipsTwins));
        }

        file.Write(sheet.ToPng());
        file.Commit();
        say($"Frame {excerpt.Index} is in {output}.");
        return DamageReport.StatusOf(source);
    }
}
