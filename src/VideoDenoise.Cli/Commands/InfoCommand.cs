using System.Text;
using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Formats;
using VideoDenoise.Pipeline;
using VideoDenoise.Reports;

namespace VideoDenoise.Cli.Commands;

internal static class InfoCommand
{
    private static readonly Argument<string> Input = new("INPUT")
    {
        Description = "A video, camera file, stack or still, a folder or pattern of images, or - for Y4M.",
    };

    private static readonly Option<bool> Json = Options.Switch("--json", "Print JSON in place of the table.");

    public static Command Create()
    {
        const string Summary = "Show a clip's size, layout, depth, rate and length, and the noise in its first frames.";
        ToolCommand command = new("info", Summary)
        {
            Examples = [("See what a camera recorded.", "info night.cine")],
        };
        command.Add(Input);
        command.AddGroup("Options", RunOptions.Series, Json);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parse)
    {
        string input = parse.GetRequiredValue(Input);
        using Interruption interruption = new();
        using IFrameSource source = Opening.Clip(
            new(input, Terminal.Warn) { Series = parse.GetValue(RunOptions.Series), TakesLayers = true },
            interruption.Stop);
        var survey = Survey.Of(source, ThreadCount.Default, interruption.Stop);
        using Stream output = Console.OpenStandardOutput();
        output.Write(
            parse.GetValue(Json) ? SurveyText.ToJson(input, survey) : Encoding.UTF8.GetBytes(SurveyText.Table(survey)));
        if (survey.Damage is null)
        {
            return ExitStatus.Done;
        }

        Terminal.Warn(survey.Damage);
        return ExitStatus.DamagedInput;
    }
}
