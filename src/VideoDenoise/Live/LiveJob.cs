using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;
using VideoDenoise.Live.Cameras;
using VideoDenoise.Live.GenICam;
using VideoDenoise.Live.Triggering;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Live;

/// <summary>What <c>videodenoise live</c> is asked to do.</summary>
/// <param name="Source">
/// A camera's index or device, a stream's URL, <c>-</c> for Y4M on standard input, or a file to replay.
/// </param>
/// <param name="Warn">Takes one line for each thing that the user should know, on any thread.</param>
internal sealed record LiveJob(string Source, Action<string> Warn)
{
    public string? Output { get; init; }

    public string? RawOutput { get; init; }

    public ProcessingSettings Processing { get; init; } = ProcessingSettings.Default;

    /// <summary>Of <see cref="Output"/>. The raw recording has its format's own.</summary>
    public EncodingSettings Encoding { get; init; } = EncodingSettings.Default;

    public RunSettings Running { get; init; } = new();

    /// <summary>What to ask of a camera. Its rate also sets the pace of a replayed file.</summary>
    public CameraMode Mode { get; init; } = new();

    /// <summary>A GenICam camera's features, to be set in this order.</summary>
    public IReadOnlyList<Setting> Settings { get; init; } = [];

    public TimeSpan? Duration { get; init; }

    public bool Reconnect { get; init; }

    /// <summary>Arms the recordings, which then hold only what a trigger picks.</summary>
    public RingSettings? Ring { get; init; }

    /// <summary>Whether a take keeps the raw frames too, where no output is named.</summary>
    public bool KeepsRawUnasked { get; init; }

    /// <summary>Is given the run before its first frame, to send it commands from elsewhere than its view.</summary>
    public Action<LiveSession>? OnStart { get; init; }

    /// <summary>Opens what shows the run; null to run unseen.</summary>
    public Func<LiveJob, ILiveView>? OpenView { get; init; }

    /// <summary>Takes one line for each file that is finished, and each change of filter, on any thread.</summary>
    public Action<string> Tell { get; init; } = _ => { };

    /// <summary>Is given the rates and times twice a second.</summary>
    public Action<LiveStatus>? OnStatus { get; init; }

    /// <summary>The source as it may be shown.</summary>
    public string SourceName => Passwords.Hide(Source);
}
