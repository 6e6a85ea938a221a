using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Sinks;

/// <summary>
/// Watches the frames that go to an output which has one rate and no times, and says once if they stray from it.
/// </summary>
internal sealed class EvenPace(SinkRequest request)
{
    // In frames. Clocks jitter, and arrival times more so.
    private readonly double _tolerance = request.Live ? 2 : 0.25;
    private readonly double _framesPerStep = request.Clip.TimeBase.Value * request.Clip.Rate.Value;
    private readonly int _layers = request.Clip.Axes.Layers;
    private long _first, _count;
    private bool _settled = request.PlaybackRate is not null;

    public Rational Rate => request.PlaybackRate ?? request.Clip.Rate;

    public void Add(Frame frame)
    {
        _first = _count == 0 ? frame.Timestamp : _first;
        double drift = (frame.Timestamp - _first) * _framesPerStep - _count / _layers;
        _count++;
        if (Math.Abs(drift) > _tolerance && !_settled)
        {
            _settled = true;
            Losses.Tell(request,
                $"has one rate, but the frames are unevenly spaced. Each is written once, at {Rate.Value.ToText()} "
                    + "fps. --timings lists their own times.");
        }
    }
}
