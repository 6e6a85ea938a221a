namespace VideoDenoise.Live.Sources;

/// <summary>
/// Gives a feed's frames times that start at 0 and always rise, across reconnections and faults of the feed's own
/// clock.
/// </summary>
internal sealed class CaptureClock
{
    private const double StepsPerSecond = 1e6;

    // A feed's clock that strays further than this from ours has jumped.
    private const double StraySeconds = 5;

    // Frames that come no more than this behind their rate were held up on the way, not taken late.
    private const double JitterSeconds = 0.1;

    private double? _firstArrival;
    private (double Own, double Arrival)? _previous;
    private double _seconds;
    private long _last = -1;

    public static Rational TimeBase { get; } = new(1, (long)StepsPerSecond);

    /// <summary>
    /// The next frame's timestamp. Times are in seconds; <paramref name="own"/> is NaN where the feed has none.
    /// </summary>
    public long Next(double own, double arrival)
    {
        if (_previous is { } previous)
        {
            (double claimed, double seen) = (own - previous.Own, arrival - previous.Arrival);
            _seconds += claimed > 0 && Math.Abs(claimed - seen) < StraySeconds ? claimed : seen;
        }

        _previous = (own, arrival);
        return Step();
    }

    /// <summary>
    /// The same for a feed whose <paramref name="own"/> times only count its frames, and so show no pause.
    /// </summary>
    public long NextPaced(double own, double arrival)
    {
        _firstArrival ??= arrival;
        _seconds = Math.Max(_seconds + (own - _previous?.Own ?? 0), arrival - _firstArrival.Value - JitterSeconds);
        _previous = (own, arrival);
        return Step();
    }

    /// <summary>The feed's clock starts anew.</summary>
    public void Reconnected() => _previous = _previous is { } previous ? (double.NaN, previous.Arrival) : null;

    private long Step() => _last = Math.Max((long)Math.Round(_seconds * StepsPerSecond), _last + 1);
}
