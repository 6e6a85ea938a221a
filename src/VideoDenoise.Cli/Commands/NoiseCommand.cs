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
        ToolCommand command = new("noise", "Add seeded noise to a clip or still.")
        {
            Appendix = () => $"Models, with their defaults:\n\n{DefinitionHelp.Of(NoiseModels.All)}",
            Examples =
            [
                ("Make a clean clip look as if shot in low light.", "noise clean.mp4 -o noisy.mkv --model lowlight"),
                ("Add two kinds in turn.", "noise clean.png -o noisy.png --model gaussian:sigma=20,impulse --seed 1"),
            ],
        };
        command.Add(Input);
        command.AddGroup("Noise", Model, Seed);
        command.AddGroup("Reading", JobOptions.Range);
        command.AddGroup("Writing", [Output, .. EncodingOptions.Writing]);
        command.AddGroup("Running", RunOptions.Threads, RunOptions.Quiet);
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
        return JobConsole.Run(job with { Processing = new() { BuildStages = chain.Build } }, parse);
    }
}
