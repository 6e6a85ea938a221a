using System.Text.Json.Nodes;
using VideoDenoise.Auditing;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Cli.Web;
using VideoDenoise.Planning;

namespace VideoDenoise.Cli.Review;

/// <summary>An audit of the frames around the one on the screen, within the box if there is one.</summary>
internal sealed class ClipAudit
{
    // The report has its style and pictures within it, and no script.
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'self'";

    private readonly AuditRequest _audit;
    private readonly string _command;

    public ClipAudit(Request request, OpenClip clip, ServedFolder folder)
    {
        long frame = request.Whole("frame", 0, clip.Frames - 1) ?? throw Request.Lacks("frame");
        long start = Math.Max(Math.Min(frame - AuditExcerpt.MostFrames / 2, clip.Frames - AuditExcerpt.MostFrames), 0);
        bool comparesPresets = request.Switch("presets");
        var cleaning = Cleaning.Of(request);

        // A command that names no filter compares the presets.
        cleaning = comparesPresets ? cleaning with { Filter = null, Preset = null, Strength = null }
            : cleaning is { Filter: null, Preset: null } ? cleaning with { Preset = "balanced" }
            : cleaning;
        CommandWords command = new(folder);
        clip.Name.AddTo(command, clip.Info);
        command.Add("--start", $"{start}");
        Selection.Of(request, clip).AddCropTo(command);
        cleaning.AddTo(command);
        ProcessingSettings settings = ProcessingOptions.Of(command.Parse());
        _audit = new(new(folder.PathOfClip(clip.Name.Name), _ => { }) { Reading = clip.Name.Reading }, settings)
        {
            Chains = comparesPresets ? [] : [settings.Filter],
            Start = start,
            Opened = folder.Require,
        };
        _command = command.Show("audit", clip.Name.Name, "audit.html");
    }

    /// <summary>Null until it has run.</summary>
    public Reply? Report { get; private set; }

    public JsonObject Run(BackgroundTask task)
    {
        AuditResult result = Audit.Run(_audit with { Source = _audit.Source with { Warn = task.Warn } }, task.Cancellation);
        if (result.Damage is { } damage)
        {
            task.Warn(damage);
        }

        Report = new("text/html; charset=utf-8", AuditPage.Of(result)) { Policy = Policy };
        return new() { ["command"] = _command };
    }
}
