using System.Text.Json.Nodes;
using VideoDenoise.Cli.Review;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Text;
using VideoDenoise.Live;
using VideoDenoise.Live.Cameras;
using VideoDenoise.Live.Messages;
using VideoDenoise.Live.Recording;
using VideoDenoise.Live.Triggering;

namespace VideoDenoise.Cli.LivePage;

/// <summary>A live run as <c>Page/live/types.js</c> has it. The page keeps no state of its own, so it can be reloaded.</summary>
internal static class RunJson
{
    private const int MostTakes = 50;

    public static JsonObject Of(LiveSession session, ServedFolder folder) => new()
    {
        ["format"] = FormatWords.Describe(session.Clip.Format),
        ["rate"] = session.Clip.RateIsKnown ? session.Clip.Rate.Value : null,
        ["pixelAspect"] = session.Clip.PixelAspect is { Value: > 0 and var aspect } ? aspect : null,
        ["isReplay"] = session.IsReplay,
        ["isPaused"] = session.IsPaused,
        ["hasEnded"] = session.HasEnded,
        ["filter"] = session.Filter.Plan.Filters.Text,
        ["isFilteringAgain"] = (session.IsPaused || session.HasEnded)
            && session.Preview.Plan is { } shown && !ReferenceEquals(shown, session.Filter.Plan),
        ["dark"] = session.Filter.Plan.Calibration.Dark?.FileName,
        ["isTakingDark"] = session.Dark.IsTaking,
        ["exposure"] = Of(session.Exposure.Time),
        ["gain"] = Of(session.Exposure.Gain),
        ["meter"] = Of(session.Meter.Status),
        ["ring"] = Of(session.Ring),
        ["takeName"] = session.Takes.Outputs.Name,
        ["takes"] = new JsonArray([.. session.Takes.All.TakeLast(MostTakes).Select(take => Of(take, folder))]),
        ["notices"] = new JsonArray([.. session.Notices.Last.Where(notice => notice.Kind != NoticeKind.Refusal).Select(Of)]),
    };

    public static JsonObject Of(ShownFrame shown) => new()
    {
        ["serial"] = shown.Serial,
        ["index"] = shown.Raw.Index,
        ["label"] = shown.By.Plan.Filters.Text + (shown.By.Plan.Calibration.Dark is null ? "" : ", dark"),
        ["noise"] = shown.By.Noise is { } noise && double.IsFinite(noise.Sigma) ? noise.Sigma : null,
    };

    private static JsonObject Of(Notice notice) =>
        new() { ["number"] = notice.Number, ["text"] = notice.Text, ["isWarning"] = notice.Kind == NoticeKind.Warning };

    private static JsonObject? Of(ControlValue? control) => control is null ? null : new()
    {
        ["value"] = control.Value,
        ["least"] = Math.Max(control.Least, float.MinValue),
        ["most"] = Math.Min(control.Most, float.MaxValue),
        ["isTime"] = control.IsTime,
        ["isAutomatic"] = control.IsAutomatic,
    };

    private static JsonObject Of(LiveStatus status) => new()
    {
        ["inputFps"] = status.InputFps,
        ["outputFps"] = status.OutputFps,
        ["latencyMs"] = status.LatencyMs,
        ["captureMs"] = status.CaptureMs,
        ["filterMs"] = status.FilterMs,
        ["encodeMs"] = status.EncodeMs,
        ["dropped"] = status.Dropped,
        ["lost"] = status.Lost,
        ["unrecorded"] = status.Unrecorded,
    };

    private static JsonObject? Of(Ring ring) => ring.Settings is not { } settings ? null : new()
    {
        ["state"] = ring.State.ToString().ToLowerInvariant(),
        ["before"] = settings.Before,
        ["after"] = settings.After,
        ["held"] = ring.HeldSeconds,
        ["change"] = settings.FiresOnChange,
        ["region"] = settings.Region is { } box
            ? new JsonObject { ["x"] = box.X, ["y"] = box.Y, ["width"] = box.Width, ["height"] = box.Height }
            : null,
        ["memory"] = ring.Memory,
    };

    private static JsonObject Of(Take take, ServedFolder folder)
    {
        JsonObject Describe(SinkRequest file) => new()
        {
            ["kind"] = ReferenceEquals(file, take.Files.Raw) ? "raw" : "cleaned",
            ["path"] = file.Path,
            ["name"] = TakeOutputs.IsPipe(file.Path) ? null : folder.NameOf(file.Path),
        };

        return new()
        {
            ["number"] = take.Number,
            ["state"] = take.IsFinished ? "finished" : take.IsOver ? "writing" : "recording",
            ["frames"] = take.Frames,
            ["seconds"] = take.Seconds,
            ["length"] = take.Length,
            ["files"] = new JsonArray([.. take.Files.All.Select(Describe)]),
        };
    }
}
