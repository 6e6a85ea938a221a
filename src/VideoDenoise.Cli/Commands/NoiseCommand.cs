using System.CommandLine.Help;
using System.CommandLine.Invocation;
using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Filters.Noise;

namespace VideoDenoise.Cli.Commands;

internal static class NoiseCommand
{
    private static readonly Argument<string> Input =
        new("INPUT") { Description = "A clip or a still, as denoise takes them." };

    private static readonly Option<string?> Output = Options.Text(
        "--output",
        "OUTPUT",
        "As denoise writes them. Keep to a lossless one, such as .mkv, .y4m, .tif or .png: others change the noise.",
        "-o");

    private static readonly Option<string?> Model =
        Options.Text("--model", "MODEL", "The models to add in turn, such as gaussian:sigma=20,impulse:p=0.05.");
    private static readonly Option<long?> Seed =
        Options.Whole("--seed", "The same seed gives the same noise. [default: 0]", 0);

    public static Command Create()
    {
        Command command = new("noise", "Add seeded noise to a clip or still.")
        {
            Input, Output, Model, Seed, new HelpOption { Action = new HelpWithModels(), Hidden = true },
        };
        JobOptions.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parse)
    {
        string output = parse.GetValue(Output) ?? throw new UsageException("There is no output. Give -o OUTPUT.");
        string known = string.Join(", ", NoiseModels.All.Select(model => model.Name));
        string models =
            parse.GetValue(Model) ?? throw new UsageException($"There is no noise model. Give --model with {known}.");
        NoiseChain chain = new(models, parse.GetValue(Seed) ?? 0);
        DenoiseJob job = JobOptions.Job(parse, parse.GetRequiredValue(Input), output);
        return JobConsole.Run(job with { BuildStages = chain.Build }, parse);
    }

    private sealed class HelpWithModels : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int status = new HelpAction().Invoke(parseResult);
            Console.WriteLine($"Models, with their defaults:\n\n{DefinitionHelp.Of(NoiseModels.All)}");
            return status;
        }
    }
}
