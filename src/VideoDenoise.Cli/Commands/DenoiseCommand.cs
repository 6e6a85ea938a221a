using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Table;
using VideoDenoise.Planning;

namespace VideoDenoise.Cli.Commands;

internal static class DenoiseCommand
{
    private static readonly Argument<string[]> Inputs = new("INPUT")
    {
        Arity = ArgumentArity.OneOrMore,
        Description =
            "A video, camera file, TIFF stack or still; a folder or pattern (in/%05d.png) of images; or - for Y4M or "
                + ".npy on standard input. Several, or a folder of clips, are a batch.",
    };

    private static readonly Option<string?> Output = Options.Text(
        "--output",
        "OUTPUT",
        "The extension picks the format: .mkv (lossless), .mp4 or .mov (H.264), .avi, .y4m, .tif (a stack), "
            + "out/%05d.png, or a still's. - is Y4M or .npy on standard output. A batch takes a folder.",
        "-o");

    private static readonly Option<string?> Residual = Options.Text("--residual", "OUTPUT",
        "Also write what the filters removed: as floats in a .tif, .fits or .npy, and otherwise around mid-grey.");

    private static readonly Option<bool> Discard =
        Options.Switch("--discard", "Do everything but the encoding, for timing.");
    private static readonly Option<bool> SkipExisting =
        Options.Switch("--skip-existing", "Pass over inputs whose output is finished, to resume a batch.");
    private static readonly Option<string?> Extension = Options.Text("--extension", "EXT",
        "The format of a batch's outputs, such as mkv, or of a pipe: y4m or npy. "
            + "[default: the input's own, or a lossless one]");

    private static readonly Option<Share?> Part = Options.Checked("--part", "K/N",
        "Clean the Kth of N parts of a clip, for join; or that share of a batch's inputs.",
        "a part and their count, such as 3/40; the first is 1", Share.Parse);

    public static Command Create()
    {
        ToolCommand command = new("denoise", "Clean a clip, or several into a folder.")
        {
            Examples =
            [
                ("Clean a camera's file into a stack for ImageJ.", "denoise night.cine -o clean.tif"),
                ("Make a video for a talk.", "denoise night.cine -o talk.mp4 --levels auto --fps 30 --stamp"),
                ("Clean a folder of clips, or resume that.", "denoise shots/ -o cleaned/ --skip-existing"),
                ("Try the quickest preset on a few frames.", "denoise in.mp4 -o out.mp4 --preset fast --frames 100"),
            ],
        };
        command.Add(Inputs);
        command.AddGroup("Reading", [.. JobOptions.Range, ProcessingOptions.Crop]);
        command.AddGroup("Layouts that the source does not declare", ProcessingOptions.Layouts);
        command.AddGroup("Calibrating", ProcessingOptions.Calibrating);
        command.AddGroup("Cleaning", RunOptions.Preset, RunOptions.Strength, RunOptions.Filter);
        command.AddGroup("Showing", ShowOptions.All);
        command.AddGroup("Writing", [Output, Residual, ProcessingOptions.Depth, .. EncodingOptions.Writing, Discard]);
        command.AddGroup("Batches and clusters", SkipExisting, Extension, Part);
        command.AddGroup("Running", RunOptions.Threads, RunOptions.Quiet, RunOptions.Timings, RunOptions.Report);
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

        if (parse.GetValue(SkipExisting) && parse.GetValue(RunOptions.Overwrite))
        {
            throw new UsageException("--skip-existing keeps finished files, and --overwrite replaces them. Give one.");
        }

        DenoiseJob job = JobOptions.Job(parse, inputs[0], output) with { ResidualPath = parse.GetValue(Residual) };
        bool isBatch = inputs.Length > 1 || Folders.HoldsOnlyClips(inputs[0]) || (output is null
            ? Folders.Expand(inputs[0], _ => { })[0] != inputs[0]
            : NamesFolder(output) || (FileIdentity.IsFolder(inputs[0]) && !NamesFile(output)));
        return isBatch ? RunBatch(job, inputs, parse) : RunAlone(job with { Part = parse.GetValue(Part) }, parse);
    }

    private static int RunAlone(DenoiseJob job, ParseResult parse)
    {
        if (parse.GetValue(Extension) is { } extension)
        {
            job = job.Output is { } output && Clips.IsBarePipe(output)
                ? job with { Encoding = job.Encoding with { PipeExtension = extension } }
                : throw new UsageException(
                    "--extension is for a batch or a pipe. Give -o FOLDER/, or put the extension in the output's name.");
        }

        JobPart.CheckOutput(job);
        if (job is { Part: not null, Output: { } part } && Path.GetDirectoryName(part) is [_, ..] folder)
        {
            Folders.Create(folder);
        }

        if (job.Output is not (null or "-"))
        {
            Leftovers.PointOut(Path.GetDirectoryName(job.Output) ?? "", Path.GetFileName(job.Output));
        }

        if (!parse.GetValue(SkipExisting))
        {
            return JobConsole.Run(job, parse);
        }

        // A part records its source anyway, and join checks that.
        job = job with { InputMark = job.Part is null ? InputFiles.MarkOf(job.Input) : null };
        if (job.InputMark is { } mark && (Leftovers.InputMarkIn(job.Output) ?? mark) != mark)
        {
            throw new DenoiseException($"'{job.Output}' was made from another input than '{job.Input}', or before "
                + "that changed. Choose another name, or give --overwrite in place of --skip-existing.");
        }

        if (Leftovers.IsFinished(job))
        {
            RunOptions.TellerOf(parse)($"Skipped: {job.Output} is finished.");
            return ExitStatus.Done;
        }

        return JobConsole.Run(Leftovers.Resumable(job, redo: true), parse);
    }

    private static int RunBatch(DenoiseJob template, string[] inputs, ParseResult parse)
    {
        if (inputs.Contains("-"))
        {
            throw new UsageException("Standard input cannot be part of a batch. Give it alone, with -o FILE.");
        }

        if (template.ResidualPath == "-")
        {
            throw new UsageException("A batch's residuals cannot share standard output. Give --residual a file.");
        }

        if (template.Output is { } folder && NamesFile(folder))
        {
            string batch = inputs is [var only] ? $"The clips in '{only}'" : "Several inputs";
            throw new UsageException($"{batch} need a folder, and '{folder}' names a file. Give -o FOLDER/.");
        }

        // What is wrong for every input is said once.
        template.Processing.Check();
        bool isFloat = OutputDepths.Parse(template.Depth) == OutputDepth.Float;
        string? extension = parse.GetValue(Extension) ?? (isFloat ? "tif" : null);
        Reports.RunFiles.CheckDistinct(template.ResidualPath, template.TimingsPath, template.ReportPath);
        string[] clips = [.. inputs.SelectMany(input => ClipsOf(input, template.Output))];
        if (template.Output is not null)
        {
            Folders.Create(template.Output);
        }

        bool resumes = parse.GetValue(SkipExisting);
        List<DenoiseJob> jobs = BatchPlan.Jobs(template, clips, extension, resumes);
        Share? share = parse.GetValue(Part);
        jobs = share is null ? jobs : BatchPlan.ShareOf(jobs, share.Value);
        if (template.Output is not null)
        {
            // The other shares may be at work in the same folder.
            IEnumerable<string> own = share is null ? [""] : jobs.Select(job => Path.GetFileName(job.Output!));
            Leftovers.PointOut(template.Output, [.. own]);
        }

        return Batch.Run(jobs, resumes, parse.GetValue(RunOptions.Quiet), isPart: share is not null);
    }

    private static string[] ClipsOf(string input, string? outputFolder)
    {
        string[] clips = Folders.Expand(input, Terminal.Warn);
        return clips[0] != input && outputFolder is not null && FileIdentity.Same(input, outputFolder)
            ? throw new UsageException(
                $"Outputs in '{input}' would be taken for its inputs the next time. Give -o another folder.")
            : clips;
    }

    private static bool NamesFile(string path) =>
        !NamesFolder(path) && (path == "-" || Path.HasExtension(path) || FileIdentity.Of(path) is not null);

    private static bool NamesFolder(string path) =>
        path != "-" && (Path.EndsInDirectorySeparator(path) || FileIdentity.IsFolder(path));
}
