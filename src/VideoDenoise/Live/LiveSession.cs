using VideoDenoise.Formats;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Table;
using VideoDenoise.Live.Cameras;
using VideoDenoise.Live.Messages;
using VideoDenoise.Live.Recording;
using VideoDenoise.Live.Sources;
using VideoDenoise.Live.Triggering;
using static VideoDenoise.Live.UserCommand;

namespace VideoDenoise.Live;

/// <summary>A live run as its user meets it: a view reads its parts, and steers it by <see cref="Send"/> alone.</summary>
internal sealed class LiveSession(LiveJob job, ILiveSource source, LivePipeline pipeline)
{
    private readonly Lock _lock = new();
    private bool _isClosed;

    public required LiveMeter Meter { get; init; }

    public required Notices Notices { get; init; }

    public required DarkFrames Dark { get; init; }

    public string SourceName => job.SourceName;

    public ClipInfo Clip => source.Info;

    public LiveFilter Filter => pipeline.Filter;

    public Takes Takes => pipeline.Takes;

    public Ring Ring => pipeline.Ring;

    /// <summary>Only a run with a view has one.</summary>
    public Preview Preview => pipeline.Preview!;

    public Exposure Exposure => source.Adjustable?.Exposure ?? Exposure.None;

    public bool ReadsStandardInput =>
        job.Source == "-" || (FileIdentity.Of("/dev/stdin") is { } input && source.Files.Any(file => FileIdentity.Of(file) == input));

    public bool IsReplay => source is ReplaySource;

    public bool IsPaused { get; private set; }

    /// <summary>Whether a replayed file has ended, and its last frame is held.</summary>
    public bool HasEnded => pipeline.HasEnded;

    /// <summary>
    /// Carries a command out, from any thread. A refusal becomes a warning and is given back, since it must not end a
    /// recording.
    /// </summary>
    public string? Send(UserCommand command)
    {
        lock (_lock)
        {
            if (_isClosed)
            {
                return "The run has ended.";
            }

            try
            {
                Run(command);
                return null;
            }
            catch (DenoiseException error)
            {
                Notices.Refuse(error.Message);
                return error.Message;
            }
        }
    }

    /// <summary>Waits for a command that is under way, and refuses later ones.</summary>
    public void Close()
    {
        lock (_lock)
        {
            _isClosed = true;
        }
    }

    private void Run(UserCommand command)
    {
        switch (command)
        {
            case Record or Arm or Trigger or TakeDarkFrames when HasEnded:
                throw new UsageException("The clip has ended, so no more frames will come.");
            case Record record: Start(record.Seconds); break;
            case StopRecording: Takes.Stop(); break;
            case NameTakes named: Takes.Rename(named.Name, isTriggered: Ring.Settings is not null); break;
            case Arm when Takes.Current is not null: throw new UsageException("Stop the recording before you arm the ring.");
            case Arm arm: Ring.Arm(arm.Ring, job.Processing.Interleave ?? 1); break;
            case Disarm: Ring.Disarm(); break;
            case Trigger: Ring.Fire(); break;
            case UseFilter use: Use(use.Chain); break;
            case TakeDarkFrames when !Dark.IsTaking: Dark.Take(Notices.Tell, Notices.Warn); break;
            case ForgetDarkFrames when Filter.Plan.Calibration.Dark is not null: ForgetDark(); break;
            case Pause pause: pipeline.Pause(IsPaused = pause.IsPaused); break;
            case SetControl set: Adjust(set.Control, _ => set.Value); break;
            case StepControl step: Adjust(step.Control, now => now.Stepped(step.Control, step.Notches)); break;
            case Snapshot: SaveSnapshot(); break;
            case Quit: pipeline.Quit(); break;
        }
    }

    private void Start(double? seconds)
    {
        if (Ring.Settings is not null || Takes.Current is not null)
        {
            throw new UsageException(Takes.Current is null
                ? "The ring is armed, so a trigger records."
                : "A take is being recorded already.");
        }

        Takes.Rehearse(isTriggered: false);
        Takes.Start(seconds);
    }

    private void Use(string chain)
    {
        Filter.Use(new(chain));
        job.Tell($"Filter: {chain}");
    }

    private void ForgetDark()
    {
        Dark.Forget();
        Notices.Tell("Dark frames are no longer subtracted.");
    }

    private void Adjust(CameraControl control, Func<ControlValue, double> next)
    {
        if (Exposure[control] is null)
        {
            throw new UsageException($"This source's {control.ToString().ToLowerInvariant()} cannot be set from here.");
        }

        Ring.ExpectChange();
        source.Adjustable!.Adjust(control, next);
        Ring.ExpectChange();
        string stale = Filter.Plan.Calibration.Dark is null ? "" : ". The dark frames no longer match: take new ones.";
        Notices.Tell($"Camera: {Exposure}{stale}");
    }

    private void SaveSnapshot()
    {
        using ShownFrame shown = Preview.Borrow() ?? throw new UsageException("No frame has come yet.");
        string name = FreeNames.Dated("snapshot");
        Notices.Tell($"Saved {Save(shown.Cleaned, name + "-cleaned.png")} and {Save(shown.Raw, name + "-raw.png")}.");
    }

    private string Save(Frame frame, string name)
    {
        string path = FreeNames.Numbered(name);
        using IFrameSink sink = Clips.Create(new(path, Clip with { FrameCount = 1 }, Notices.Warn));
        sink.Write(frame, default);
        sink.Complete();
        return path;
    }
}
