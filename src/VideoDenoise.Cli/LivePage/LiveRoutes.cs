using System.Diagnostics;
using System.Drawing;
using System.Text.Json.Nodes;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Cli.Review;
using VideoDenoise.Cli.Web;
using VideoDenoise.Live;
using VideoDenoise.Live.Cameras;
using VideoDenoise.Live.Triggering;
using static VideoDenoise.Live.UserCommand;

namespace VideoDenoise.Cli.LivePage;

/// <summary>
/// The routes of the page's live panel. The page asks for each picture when it is ready for one, and is sent a copy, so
/// the run never waits for it and keeps nothing for it.
/// </summary>
internal sealed class LiveRoutes(string sourceName, ServedFolder folder)
{
    private const int PollMs = 5;

    // However many pages are open, pictures are copied no more often than this.
    private static readonly TimeSpan ShortestInterval = TimeSpan.FromSeconds(1.0 / 40);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(0.25);

    private readonly Lock _copying = new();
    private LiveSession? _session;
    private bool _hasBegun;
    private long _copiedAt;

    public void AddTo(Routes routes)
    {
        routes.AddPanel("live/panel.js");
        routes.Add("live/state", _ => State());
        routes.Add("live/frame", Frame);
        routes.Add("live/command", Command);
    }

    /// <summary>With null the run is over, and once this returns none of its frames is in use.</summary>
    public void Show(LiveSession? session)
    {
        lock (_copying)
        {
            (_session, _hasBegun) = (session, true);
        }
    }

    private static UserCommand CommandOf(Request request) => request.Text("command") switch
    {
        "record" => new Record(Seconds(request, "seconds") is > 0 and var seconds ? seconds : null),
        "stop" => new StopRecording(),
        "name" => new NameTakes(request.Text("name") ?? ""),
        "arm" => new Arm(new(Seconds(request, "before"), Seconds(request, "after"))
        {
            FiresOnChange = request.Switch("change"),
            Region = request.Part("region") is { } box ? RegionOf(box) : null,
        }),
        "disarm" => new Disarm(),
        "trigger" => new Trigger(),
        "filter" => new UseFilter(RunOptions.NoPreset(request.Text("chain") ?? throw Request.Lacks("chain"))),
        "dark" => new TakeDarkFrames(),
        "undark" => new ForgetDarkFrames(),
        "pause" => new Pause(request.Switch("paused")),
        "set" => new SetControl(ControlOf(request), request.Number("value") ?? throw Request.Lacks("value")),
        "step" => new StepControl(ControlOf(request), (int)(request.Whole("notches", -1, 1) ?? 0)),
        "snapshot" => new Snapshot(),
        "quit" => new Quit(),
        _ => throw new UsageException("The request names no command that a live run has."),
    };

    private static CameraControl ControlOf(Request request) => request.Text("control") switch
    {
        "exposure" => CameraControl.Exposure,
        "gain" => CameraControl.Gain,
        _ => throw Request.Lacks("control"),
    };

    private static double Seconds(Request request, string name) =>
        (request.Number(name) ?? 0) is >= 0 and <= RingSettings.LongestSeconds and var seconds
            ? seconds
            : throw new UsageException($"Give a number of seconds from 0 to {RingSettings.LongestSeconds}.");

    private static Rectangle RegionOf(Request box)
    {
        int Side(string name) => (int)(box.Whole(name, 0, Limits.FrameSide) ?? throw Request.Lacks(name));
        return new(Side("x"), Side("y"), Side("width"), Side("height"));
    }

    private Reply State() => Reply.Json(new JsonObject
    {
        ["source"] = sourceName,
        ["isOver"] = _hasBegun && _session is null,
        ["run"] = _session is { } session ? RunJson.Of(session, folder) : null,
    });

    private Reply Command(Request request)
    {
        UserCommand command = CommandOf(request);
        string? refusal = _session is { } session ? session.Send(command) : "The source is not running.";
        return refusal is null ? State() : throw new DenoiseException(refusal);
    }

    // The answer holds no picture if none has come since the one that the page has.
    private Reply Frame(Request request)
    {
        long known = request.Whole("after") ?? 0, began = Stopwatch.GetTimestamp();
        while ((_session?.Preview.Serial ?? known) == known && Stopwatch.GetElapsedTime(began) < LongestWait)
        {
            Thread.Sleep(PollMs);
        }

        LowPriority.Enter();
        lock (_copying)
        {
            Thread.Sleep((int)Math.Max((ShortestInterval - Stopwatch.GetElapsedTime(_copiedAt)).TotalMilliseconds, 0));
            using ShownFrame? shown = _session?.Preview.Borrow();
            if (shown is null || shown.Serial == known)
            {
                return PackedPicture.ToReply(new() { ["serial"] = known }, null, null);
            }

            _copiedAt = Stopwatch.GetTimestamp();
            return PackedPicture.ToReply(
                RunJson.Of(shown),
                request.Switch("raw") ? new(shown.Raw.Picture) : null,
                request.Switch("cleaned") ? new(shown.Cleaned.Picture) : null);
        }
    }
}
