using VideoDenoise.Cli.Review;
using VideoDenoise.Cli.Web;
using VideoDenoise.Live;

namespace VideoDenoise.Cli.LivePage;

/// <summary>Shows a live run in a browser, beside a review of the current folder for its takes.</summary>
internal sealed class PageView : ILiveView
{
    private readonly LiveRoutes _live;
    private readonly ReviewRoutes _review;
    private readonly WebServer _server;
    private LiveSession? _session;

    public PageView(LiveJob job, Func<Routes, WebServer> serve)
    {
        ServedFolder folder = new(".");
        (_live, _review) = (new(job.SourceName, folder), new(folder, firstClip: null));
        Routes routes = new();
        _live.AddTo(routes);
        _review.AddTo(routes);

        // On Linux the server's threads inherit this priority, so that not even a review holds the recording up.
        _server = Task.Factory.StartNew(
            () =>
            {
                LowPriority.Enter();
                return serve(routes);
            },
            default, TaskCreationOptions.LongRunning, TaskScheduler.Default).GetAwaiter().GetResult();
    }

    public void Attach(LiveSession session) => _session = session;

    public void Watch(CancellationToken ended)
    {
        _live.Show(_session);
        try
        {
            _session!.Meter.Watch(ended);
        }
        finally
        {
            _live.Show(null);
        }
    }

    public void Dispose()
    {
        _server.Dispose();
        _review.Dispose();
    }
}
