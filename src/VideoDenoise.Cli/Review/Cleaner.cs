namespace VideoDenoise.Cli.Review;

/// <summary>Lets requests take turns at a clip's filters. A page's new request cancels its earlier one.</summary>
internal sealed class Cleaner(OpenClip clip, ServedFolder folder) : IDisposable
{
    private readonly Lock _filtering = new(), _queueing = new();
    private readonly Dictionary<string, CancellationTokenSource> _requests = [];
    private readonly CleanedFrames _frames = new(clip, folder);
    private bool _isDisposed;

    public CleanedFrame Get(string page, Cleaning cleaning, long index, int layer, bool settled)
    {
        using CancellationTokenSource cancellation = new();
        lock (_queueing)
        {
            _requests.GetValueOrDefault(page)?.Cancel();
            _requests[page] = cancellation;
        }

        try
        {
            lock (_filtering)
            {
                return _isDisposed || cancellation.IsCancellationRequested
                    ? throw new OperationCanceledException()
                    : _frames.Get(cleaning, index, layer, settled, cancellation.Token);
            }
        }
        finally
        {
            lock (_queueing)
            {
                if (_requests.GetValueOrDefault(page) == cancellation)
                {
                    _requests.Remove(page);
                }
            }
        }
    }

    /// <inheritdoc cref="CleanedFrames.Release"/>
    public void Release()
    {
        if (_filtering.TryEnter())
        {
            _frames.Release();
            _filtering.Exit();
        }
    }

    public void Dispose()
    {
        lock (_queueing)
        {
            _requests.Values.ToList().ForEach(request => request.Cancel());
        }

        lock (_filtering)
        {
            _isDisposed = true;
            _frames.Dispose();
        }
    }
}
