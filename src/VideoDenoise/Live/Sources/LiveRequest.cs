using VideoDenoise.Formats.Text;
using VideoDenoise.Live.Cameras;
using VideoDenoise.Live.GenICam;

namespace VideoDenoise.Live.Sources;

/// <summary>Which live source to open, and how.</summary>
/// <param name="Source">A camera's index or device, a stream's URL, <c>-</c>, or a file to replay.</param>
/// <param name="Mode">What to ask of a camera. Its rate also sets the pace of a replayed file.</param>
/// <param name="Reconnect">Whether to keep trying when the source stalls or goes.</param>
/// <param name="Warn">Takes one line for each thing that the user should know, on any thread.</param>
/// <param name="Tell">Takes one line when the source is back, on any thread.</param>
internal sealed record LiveRequest(
    string Source, CameraMode Mode, bool Reconnect, Action<string> Warn, Action<string> Tell)
{
    public IReadOnlyList<Setting> Settings { get; init; } = [];

    /// <summary>The source as it may be shown.</summary>
    public string SourceName => Passwords.Hide(Source);
}
