using System.Diagnostics;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Live.Cameras;

namespace VideoDenoise.Live.Sources;

/// <summary>
/// Watches over a camera, stream or pipe: times its frames, notices when it stalls or goes, and reconnects if asked.
/// </summary>
internal sealed class FeedSource : ILiveSource
{
    private readonly LiveRequest _request;
    private readonly Feed _feed;
    private readonly Func<CancellationToken, IFrameSource> _open;
    private readonly CaptureClock _clock = new();
    private CancellationTokenSource _stalled = new();
    private IFrameSource? _source;
    private long _framesSinceOpening;
    private long _lostBeforeOpening;

    public FeedSource(LiveRequest request, Feed feed, Func<CancellationToken, IFrameSource> open,
        CancellationToken cancellation)
    {
        (_request, _feed, _open) = (request, feed, open);
        _source = Connect(cancellation);
        Info = _source.Info with { TimeBase = CaptureClock.TimeBase };
        Files = _source.Files;
    }

    public ClipInfo Info { get; }

    public IReadOnlyList<string> Files { get; }

    public string? Damage { get; private set; }

    public bool CanWait => _feed.Times != FeedTimes.Arrival;

    public long Lost => _lostBeforeOpening + ((_source as Camera)?.Tally.Lost ?? 0);

    public IAdjustable? Adjustable { get; init; }

    private TimeSpan? Pause => _source is Camera camera ? camera.Pause : TimeSpan.Zero;

    // A pipe cannot be opened again, so there reconnecting means waiting. Its writer may also wait for a trigger.
    private TimeSpan Patience =>
        Pause is not { } pause || (!_feed.IsEndless && (_request.Reconnect || _framesSinceOpening == 0))
            ? Timeout.InfiniteTimeSpan
            : (_framesSinceOpening == 0 ? _feed.Start : _feed.Stall) + pause
                + TimeSpan.FromSeconds(Math.Min(2 / Info.Rate.Value, 3600));

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        string? loss;
        while (!TryRead(frame, cancellation, out loss))
        {
            if (loss is null || !_request.Reconnect || !_feed.IsEndless)
            {
                Damage = loss;
                return false;
            }

            _request.Warn($"{loss} Reconnecting.");
            if (!Reconnect(cancellation))
            {
                return false;
            }
        }

        double own = frame.Timestamp * _source!.Info.TimeBase.Value,
            arrival = (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;
        frame.Timestamp = _feed.Times == FeedTimes.Rate
            ? _clock.NextPaced(own, arrival)
            : _clock.Next(_feed.Times == FeedTimes.Own ? own : double.NaN, arrival);
        _framesSinceOpening++;
        return true;
    }

    public void Dispose()
    {
        _source?.Dispose();
        _stalled.Dispose();
    }

    private bool TryRead(Frame frame, CancellationToken cancellation, out string? loss)
    {
        loss = null;
        TimeSpan patience = Patience;
        using CancellationTokenRegistration link =
            cancellation.UnsafeRegister(stalled => ((CancellationTokenSource)stalled!).Cancel(), _stalled);
        _stalled.CancelAfter(patience);
        try
        {
            if (_source!.Read(frame, _stalled.Token))
            {
                return true;
            }

            bool complete = !_feed.IsEndless || _framesSinceOpening >= Info.FrameCount;
            loss = complete ? _source.Damage : $"'{_request.SourceName}' was disconnected.";
        }
        catch (Exception error) when (error is OperationCanceledException or DenoiseException)
        {
            loss = _stalled.IsCancellationRequested
                ? $"'{_request.SourceName}' sent no frame for {patience.TotalSeconds:0} seconds."
                : error.Message;
        }

        cancellation.ThrowIfCancellationRequested();
        return false;
    }

    private bool Reconnect(CancellationToken cancellation)
    {
        Dispose();
        (_source, _stalled, _framesSinceOpening, _lostBeforeOpening) = (null, new(), 0, Lost);
        while (_source is null)
        {
            cancellation.WaitHandle.WaitOne(_feed.Retry);
            cancellation.ThrowIfCancellationRequested();
            try
            {
                _source = Connect(cancellation);
            }
            catch (DenoiseException)
            {
                // Still gone, which the user has been told.
            }
        }

        if (_source.Info.Format != Info.Format)
        {
            Damage = $"'{_request.SourceName}' came back with frames of another size or kind, "
                + "which the recordings cannot hold.";
            return false;
        }

        _clock.Reconnected();
        _request.Tell($"Reconnected to '{_request.SourceName}'.");
        return true;
    }

    private IFrameSource Connect(CancellationToken cancellation)
    {
        using var opening = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        opening.CancelAfter(_feed.IsEndless ? _feed.Start : Timeout.InfiniteTimeSpan);
        try
        {
            return _open(opening.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new DenoiseException(
                $"'{_request.SourceName}' sent no video within {_feed.Start.TotalSeconds:0} seconds. "
                    + "Check the address, and that the camera is on.");
        }
    }
}
