using VideoDenoise.Live;

namespace VideoDenoise.Cli.Window;

/// <summary>Shows a live run in a window on the desktop.</summary>
internal sealed class WindowView(LiveJob job) : ILiveView
{
    private readonly Screen _screen = new($"VideoDenoise: {job.SourceName}");
    private LiveWindow? _window;

    public void Attach(LiveSession session) => _window = new(_screen, session);

    public void Watch(CancellationToken ended) => _window!.Watch(ended);

    public void Dispose()
    {
        _window?.Dispose();
        _screen.Dispose();
    }
}
