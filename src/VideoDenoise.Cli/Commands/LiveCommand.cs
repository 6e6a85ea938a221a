using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.LivePage;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Cli.Web;
using VideoDenoise.Cli.Window;
using VideoDenoise.Filters.Definitions;
using VideoDenoise.Live;
using VideoDenoise.Live.GenICam;
using VideoDenoise.Live.Sources;
using VideoDenoise.Live.Triggering;
using VideoDenoise.Pipeline;
using VideoDenoise.Reports;

namespace VideoDenoise.Cli.Commands;

internal static class LiveCommand
{
    private const string Change = "change";

    private static readonly Argument<string?> Source = new("SOURCE")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description =
            "A camera's index or device, genicam: or genicam:ID for a GigE Vision or USB3 Vision camera, an rtsp:// or "
                + "http:// URL, - for Y4M on standard input, or any input file, which is replayed at its own rate.",
    };

    private static readonly Option<string?> Output = Options.Text(
        "--output", "OUTPUT", "Record the cleaned frames. The extension picks the format, as in denoise.", "-o");
    private static readonly Option<string?> RawOutput = Options.Text(
        "--raw-out", "OUTPUT", "Record every frame untouched, also those that the filter has no time for.");
    private static readonly Option<bool> NoWindow = Options.Switch("--no-window", "Run without the preview.");
    private static readonly Option<bool> InBrowser =
        Options.Switch("--web", "Preview, record and trigger in a browser, in place of the window.");
    private static readonly Option<double?> Duration =
        Options.Number("--duration", "SECONDS", "End the run after this long.", 0.001, 4_000_000);
    private static readonly Option<bool> Reconnect =
        Options.Switch("--reconnect", "Keep trying when a camera or stream stalls or goes, rather than end.");
    private static readonly Option<(int, int)?> Size = Options.Checked(
        "--size", "WxH", "The size to ask a camera for.", "a width and a height, such as 1280x720", ParseSize);
    private static readonly Option<Rational?> Fps =
        Options.Rate("--fps", "The rate to ask a camera for, or to replay a file at.");
    private static readonly Option<string?> PixelFormat = Options.Text(
        "--pixel-format", "CODE", "The pixel format to ask a camera for, such as MJPG, Y16 or, for genicam:, Mono12p.");
    private static readonly Option<string[]> Set = new("--set")
    {
        HelpName = "FEATURE=VALUE",
        Description = "Set a feature of a genicam: camera; repeat it for more, which are set in order.",
    };

    private static readonly Option<double?> PreTrigger = Options.Number("--pre-trigger", "SECONDS",
        "Arm the recordings, and keep this much from before each trigger. "
            + "A key, a button or a line on standard input fires it.",
        0, RingSettings.LongestSeconds);
    private static readonly Option<double?> PostTrigger = Options.Number("--post-trigger", "SECONDS",
        "Arm the recordings, and keep this much from after each trigger.", 0, RingSettings.LongestSeconds);
    private static readonly Option<string?> Trigger = Options.Text("--trigger", "change[:X,Y,W,H]",
        "Also fire when the picture, or this part of it, changes by more than its noise explains.").Offering(Change);

    private static readonly Option<bool> List = Options.Switch("--list", "List the cameras.");

    public static Command Create()
    {
        ToolCommand command = new(
            "live", "Preview and record a camera or stream, cleaned as it comes. In the window, h lists the keys.")
        {
            Examples =
            [
                ("Watch the first camera.", "live 0"),
                ("The same in a browser.", "live 0 --web"),
                ("Record a minute, raw and cleaned.", "live 0 -o clean.mkv --raw-out raw.mkv --duration 60"),
                ("Record a GigE Vision or USB3 Vision camera.",
                    "live genicam: --size 256x256 --fps 1000 --set ExposureTime=500 --raw-out raw.tif"),
                ("Keep the second around each event.",
                    "live genicam: --raw-out shot.tif --pre-trigger 0.2 --post-trigger 0.8 --trigger change"),
                ("Replay a fast camera's file slowly.", "live night.cine --fps 30"),
            ],
        };
        command.Add(Source);
        command.AddGroup("Capturing", List, Size, Fps, PixelFormat, Set, Duration, Reconnect);
        command.AddGroup("Layouts that the source does not declare", ProcessingOptions.Layouts);
        command.AddGroup("Calibrating", ProcessingOptions.Calibrating);
        command.AddGroup("Cleaning", RunOptions.Preset, RunOptions.Strength, RunOptions.Filter);
        command.AddGroup("Recording", [Output, RawOutput, .. EncodingOptions.Recording]);
        command.AddGroup("Triggering", PreTrigger, PostTrigger, Trigger);
        command.AddGroup("Serving", [InBrowser, .. WebOptions.All]);
        command.AddGroup(
            "Running", NoWindow, RunOptions.Threads, RunOptions.Quiet, RunOptions.Timings, RunOptions.Report);
        command.SetAction(parse => parse.GetValue(List) ? ListCameras() : Run(JobOf(parse)));
        return command;
    }

    private static int ListCameras()
    {
        IEnumerable<string> cameras = LiveSources.ListCameras(Terminal.Say);
        Console.WriteLine(string.Join(Environment.NewLine, cameras.DefaultIfEmpty("No camera was found.")));
        return ExitStatus.Done;
    }

    private static string SourceOf(ParseResult parse) => parse.GetValue(Source)
        ?? throw new UsageException("live needs a SOURCE, such as 0 for the first camera. See live --list.");

    private static void ShowStatus(LiveStatus status) => Terminal.Status(status.Elapsed, () => status.Rates);

    private static LiveJob JobOf(ParseResult parse) =>
        new(SourceOf(parse), Terminal.Warn)
        {
            Output = parse.GetValue(Output),
            RawOutput = parse.GetValue(RawOutput),
            Processing = ProcessingOptions.Of(parse),
            Encoding = EncodingOptions.Of(parse),
            Running = RunOptions.Of(parse),
            Mode = new(parse.GetValue(Size), parse.GetValue(Fps), PixelFormatOf(parse)),
            Settings = Array.ConvertAll(parse.GetValue(Set) ?? [], ParseSetting),
            Duration = parse.GetValue(Duration) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            Reconnect = parse.GetValue(Reconnect),
            Ring = RingOf(parse),
            OnStart = TriggerLines.Listen,
            OpenView = ViewOf(parse),
            KeepsRawUnasked = parse.GetValue(InBrowser),
            Tell = RunOptions.TellerOf(parse),
            OnStatus = parse.GetValue(RunOptions.Quiet) ? null : ShowStatus,
        };

    private static Func<LiveJob, ILiveView>? ViewOf(ParseResult parse)
    {
        if (!parse.GetValue(InBrowser))
        {
            return Array.Find(WebOptions.All, option => parse.GetResult(option) is { Implicit: false }) is { } stray
                ? throw new UsageException($"{stray.Name} is for the page. Add --web, or leave it out.")
                : parse.GetValue(NoWindow) ? null : job => new WindowView(job);
        }

        Option<string?>[] outputs = [Output, RawOutput, RunOptions.Timings, RunOptions.Report];
        return Array.Find(outputs, option => parse.GetValue(option) is "-" or "/dev/stdout") is { } piped
            ? throw new UsageException($"--web prints its address on standard output, so {piped.Name} needs a file.")
            : job => new PageView(job, routes => WebOptions.Serve(parse, routes));
    }

    private static RingSettings? RingOf(ParseResult parse)
    {
        (double? before, double? after) = (parse.GetValue(PreTrigger), parse.GetValue(PostTrigger));
        string? trigger = parse.GetValue(Trigger);
        if (before is null && after is null)
        {
            return trigger is null ? null : throw new UsageException(
                "--trigger needs to know how much to keep. Add --pre-trigger SECONDS, --post-trigger SECONDS or both.");
        }

        return new(before ?? 0, after ?? 0)
        {
            FiresOnChange = trigger is not null,
            Region = trigger?.Split(':', 2) switch
            {
                null or [Change] => null,
                [Change, var region] => ProcessingOptions.ParseRegion(Trigger, region, "change:200,100,64,64"),
                _ => throw new UsageException($"--trigger cannot be '{trigger}'. Give change, or change:X,Y,W,H."),
            },
        };
    }

    private static int Run(LiveJob job)
    {
        using Interruption interruption = new();
        RunSummary run = LiveRunner.Run(job, interruption.Stop, interruption.Abort);
        if (run.Damage is { } damage)
        {
            long captured = run.Log.Frames + run.Dropped + run.Unrecorded;
            job.Warn($"{damage} The run ended after {Words.Count(captured, "frame")}.");
        }

        if (run.Lost > 0)
        {
            job.Warn($"{Words.Count(run.Lost, "frame")} came broken from the camera, or not at all.");
        }

        WarnOfLoss(job, run.Unrecorded, "cleaned");
        WarnOfLoss(job, run.RawUnrecorded, "raw");
        if (RemovalText.Summary(run) is { } removal)
        {
            job.Tell(removal);
        }

        job.Tell($"{Words.Pace(run)}, {run.Dropped} dropped, {run.Lost} lost. "
            + $"The filter took {run.Log.Filter.MeanMs:0.00} ms a frame, "
            + $"and the latency was within {run.Log.Latency.PercentileMs(95):0.0} ms for 95%.");
        return ExitStatus.Of(run);
    }

    private static void WarnOfLoss(LiveJob job, long frames, string kind)
    {
        if (frames > 0)
        {
            job.Warn($"The {kind} recording lost {Words.Count(frames, "frame")} that could not be written in time.");
        }
    }

    private static (int, int)? ParseSize(string text) =>
        Array.ConvertAll(text.Split('x', 'X'), ParseSide) is [int width, int height] ? (width, height) : null;

    private static int? ParseSide(string text) => Bounded.Whole(text, 1, Limits.FrameSide);

    // A command has no value.
    private static Setting ParseSetting(string text) => text.Split('=', 2, StringSplitOptions.TrimEntries) switch
    {
        [not "" and var command] => new(command, ""),
        [not "" and var feature, var value] => new(feature, value),
        _ => throw new UsageException($"--set cannot be '{text}'. Give FEATURE=VALUE, such as ExposureTime=500."),
    };

    // A GenICam camera knows its own formats.
    private static string? PixelFormatOf(ParseResult parse) =>
        GenICamLink.Names(SourceOf(parse)) ? parse.GetValue(PixelFormat) : ParseFourCc(parse.GetValue(PixelFormat));

    // FFmpeg's names for the common ones are taken too.
    private static string? ParseFourCc(string? text) => text?.Trim().ToUpperInvariant() switch
    {
        null => null,
        "MJPEG" => "MJPG",
        "YUYV422" => "YUYV",
        "GRAY" => "GREY",
        { Length: 3 or 4 } code when code.All(char.IsAsciiLetterOrDigit) => code,
        _ => throw new UsageException(
            $"--pixel-format cannot be '{text}'. Give a four-character code, such as MJPG, YUYV, GREY or Y16."),
    };
}
