using VideoDenoise.Auditing;
using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Files;

namespace VideoDenoise.Cli.Commands;

internal static class AuditCommand
{
    private static readonly Argument<string> Input = new("INPUT") { Description = "A clip, as denoise takes it." };

    private static readonly Option<string?> Output =
        Options.Text("--output", "PAGE.html", "Write a page with plots and pictures.", "-o");

    private static readonly Option<bool> Json = Options.Switch("--json", "Print a JSON object in place of the table.");

    private static readonly Option<long?> Start =
        Options.Whole("--start", "The excerpt's first frame, counted from 0. [default: in the clip's middle]", 0);

    public static Command Create()
    {
        ToolCommand command = new("audit", "Add known subjects to your footage, and measure how much of each a filter keeps.")
        {
            Examples =
            [
                ("Compare the presets, on a page.", "audit shot.cine --dark capped.cine -o audit.html"),
                ("Check one setting where the subject is.", "audit shot.cine --strength 2 --crop 400,300,192,192"),
            ],
        };
        command.Add(Input);
        command.AddGroup("What to audit (the four presets, unless you say)", [.. ChainOptions.All, .. ReadingOptions.All, Start, ProcessingOptions.Crop]);
        command.AddGroup("Layouts that the source does not declare", ProcessingOptions.Layouts);
        command.AddGroup("Calibrating", ProcessingOptions.Calibrating);
        command.AddGroup("Writing", Output, Json, RunOptions.Overwrite);
        command.AddGroup("Running", RunOptions.Threads, RunOptions.Quiet);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parse)
    {
        string? output = parse.GetValue(Output);
        if (output is not null && Path.GetExtension(output).ToLowerInvariant() is not (".html" or ".htm"))
        {
            throw new UsageException($"An audit is a web page, so it cannot be '{output}'. Give -o PAGE.html, or --json for the figures.");
        }

        using Interruption interruption = new();
        OutputFile? page = null;
        try
        {
            SourceRequest source = new(parse.GetRequiredValue(Input), Terminal.Warn) { Reading = ReadingOptions.Of(parse) };
            AuditResult audit = Audit.Run(new(source, ProcessingOptions.Of(parse))
            {
                Chains = ChainOptions.Of(parse),
                Start = parse.GetValue(Start),
                Threads = RunOptions.ThreadsOf(parse),
                Opened = inputs => page = output is null ? null : new(output, new(parse.GetValue(RunOptions.Overwrite), inputs)),
            }, interruption.Stop);
            page?.Write(AuditPage.Of(audit));
            page?.Commit();
            Print(audit, parse.GetValue(Json));
            if (audit.Damage is not null)
            {
                Terminal.Warn(audit.Damage);
            }

            return audit.Damage is null ? ExitStatus.Done : ExitStatus.DamagedInput;
        }
        finally
        {
            page?.Dispose();
        }
    }

    private static void Print(AuditResult audit, bool asJson)
    {
        if (asJson)
        {
            using Stream output = Console.OpenStandardOutput();
            output.Write(AuditJson.Of(audit));
        }
        else
        {
            Console.Out.Write($"{AuditText.Table(audit)}\n{Columns.Wrapped(Advice.Of(audit))}\n");
        }
    }
}
