using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Text;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;
using VideoDenoise.Reports;
using VideoDenoise.Showing;

namespace VideoDenoise.Cli.Commands;

internal static class DescribeCommand
{
    private static readonly Argument<string> Input = new("INPUT") { Description = "Any one clip that denoise reads." };

    private static readonly Option<bool> Times = Options.Switch("--times", "Also list each frame's time.");

    public static Command Create()
    {
        ToolCommand command = new("describe", "For programs: the array that denoise would make of a clip, as JSON.")
        {
            Examples = [("List when each frame was taken, without reading any.", "describe night.cine --times")],
        };
        command.Add(Input);
        command.AddGroup("Reading", [.. ReadingOptions.All, ProcessingOptions.Crop, .. ProcessingOptions.Layouts, Times]);
        command.AddGroup("Cleaning", RunOptions.Preset, RunOptions.Strength, RunOptions.Filter, ProcessingOptions.Depth);
        command.AddGroup("Showing", ShowOptions.All);
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parse)
    {
        using Interruption interruption = new();
        string input = parse.GetRequiredValue(Input);
        SourceRequest request = new(input, Terminal.Warn) { Reading = ReadingOptions.Of(parse), TakesLayers = true };
        using IFrameSource source = Opening.Clip(request, interruption.Stop);
        var plan = Plan.Make(
            new(ProcessingOptions.Of(parse), source.Info, $"'{Passwords.Hide(input)}'", Terminal.Warn)
            {
                Show = ShowOptions.Of(parse),
                Reopening = ClipSampler.CanSample(source) ? request : null,
            },
            interruption.Stop);
        using StripeWorkers workers = new(1);
        using FramePool pool = new(source.Info.Format);
        using ChainRunner chain = plan.Build(new(pool.Format, workers), pool);
        using Stream output = Console.OpenStandardOutput();
        output.Write(ArrayJson.Of(source, plan, chain, parse.GetValue(Times), interruption.Stop));
    }
}
