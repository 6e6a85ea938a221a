using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Filters.Chains;

namespace VideoDenoise.Cli.Commands;

internal static class DenoiseCommand
{
    private static readonly Argument<string[]> Inputs = new("INPUT")
    {
        Arity = ArgumentArity.OneOrMore,
        Description =
            "A video, camera file, TIFF stack or still; a folder or pattern (in/%05d.png) of images; or - for Y4M on "
                + "standard input. Several are a batch.",
    };

    private static readonly Option<string?> Output = Options.Text(
        "--output",
        "OUTPUT",
        "The extension picks the format: .mkv (lossless), .mp4 or .mov (H.264), .avi, .y4m, .tif (a stack), "
            + "out/%05d.png, or a still's. - is Y4M on standard output. A batch takes a folder.",
        "-o");

    private static readonly Option<bool> Discard =
        Options.Switch("--discard", "Do everything but the encoding, for timing.");
    private static readonly Option<string?> Extension = Options.Text("--extension", "EXT",
        "The format of a batch's outputs, such as mkv. [default: the input's own, or a lossless one]");

    public static Command Create()
    {
        Command command =
            new("denoise", "Clean a clip, or several into a folder.") { Inputs, Output, RunOptions.Filter };
        JobOptions.AddTo(command);
        Array.ForEach<Option>([RunOptions.Timings, RunOptions.Report, Discard, Extension], command.Add);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parse)
    {
        string[] inputs = parse.GetRequiredValue(Inputs);
        string? output = parse.GetValue(Output);
        if (output is null && !parse.GetValue(Discard))
        {
            throw new UsageException("There is no output. Give -o OUTPUT, or --discard to write nothing.");
        }

        if (output is not null && parse.GetValue(Discard))
        {
            throw new UsageException("--discard writes nothing. Leave out either it or -o.");
        }

        DenoiseJob job = JobOptions.Job(parse, inputs[0], output) with
        {
            Filter = RunOptions.FilterOf(parse),
            TimingsPath = parse.GetValue(RunOptions.Timings),
            ReportPath = parse.GetValue(RunOptions.Report),
        };
        if (inputs.Length > 1 || (output is not null && NamesFolder(output)))
        {
            return RunBatch(job, inputs, parse);
        }

        return parse.GetValue(Extension) is null
            ? JobConsole.Run(job, parse)
            : throw new UsageException(
                "--extension is for a batch. Give -o FOLDER/, or put the extension in the output's name.");
    }

    private static int RunBatch(DenoiseJob template, string[] inputs, ParseResult parse)
    {
        if (inputs.Contains("-"))
        {
            throw new UsageException("Standard input cannot be part of a batch. Give it alone, with -o FILE.");
        }

        if (template.Output is { } folder && !NamesFolder(folder)
            && (folder == "-" || Path.HasExtension(folder) || File.Exists(folder)))
        {
            throw new UsageException($"Several inputs need a folder, and '{folder}' names a file. Give -o FOLDER/.");
        }

        // What is wrong for every input is said once.
        _ = new FilterChain(template.Filter);
        Reports.RunFiles.CheckDistinct(template.TimingsPath, template.ReportPath);
        if (template.Output is not null)
        {
            Directory.CreateDirectory(template.Output);
        }

        return Batch.Run(BatchPlan.Jobs(template, inputs, parse.GetValue(Extension)), parse.GetValue(RunOptions.Quiet));
    }

    private static bool NamesFolder(string path) =>
        path != "-" && (Path.EndsInDirectorySeparator(path) || Directory.Exists(path));
}
