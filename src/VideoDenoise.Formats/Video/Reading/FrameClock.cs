using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>
/// Turns a container's times into timestamps that rise. A container that counts milliseconds has rounded the times of
/// 24000/1001 fps; those are restored exactly, and every other time is kept as it is.
/// </summary>
internal sealed class FrameClock
{
    public static readonly Rational Nanosecond = new(1, 1_000_000_000);

    private readonly Rational _tick;
    private readonly long _origin, _stepsPerTick, _stepsPerFrame;
    private long? _first;
    private long _last, _lastOwn, _leap;

    /// <param name="tick">The container's time base.</param>
    /// <param name="rate">The nominal rate.</param>
    /// <param name="origin">The container's time, in seconds, that becomes timestamp 0.</param>
    public FrameClock(Rational tick, Rational rate, double origin)
    {
        _tick = tick;
        _origin = (long)Math.Round(origin / tick.Value);
        Rational ticksPerFrame = new(rate.Denominator * tick.Denominator, rate.Numerator * tick.Numerator);
        _stepsPerTick = ticksPerFrame.Value > 1 && (Int128)ticksPerFrame.Denominator * tick.Denominator <= 100_000_000
            ? ticksPerFrame.Denominator
            : 1;
        _stepsPerFrame = Math.Max((long)Math.Round(ticksPerFrame.Value * _stepsPerTick), 1);
        TimeBase = new(tick.Numerator, tick.Denominator * _stepsPerTick);
    }

    public Rational TimeBase { get; }

    /// <summary>The container's time at timestamp 0, in seconds.</summary>
    public double Origin => _origin * _tick.Value;

    /// <summary>How many frames had no later time than the one before, and were timed by the rate.</summary>
    public long Repaired { get; private set; }

    public long Next(long nanoseconds)
    {
        long own = (Numbers.Rescale(nanoseconds, Nanosecond, _tick) - _origin) * _stepsPerTick;
        if (_first is not { } first)
        {
            return (_first = _last = _lastOwn = own).Value;
        }

        long onGrid = first + (own - first + _stepsPerFrame / 2) / _stepsPerFrame * _stepsPerFrame;
        own = 2 * Math.Abs(onGrid - own) < _stepsPerTick || 2 * (own - onGrid) == _stepsPerTick ? onGrid : own;

        // Once the times run on, they catch up with what the repairs have added.
        bool standsStill = own <= _lastOwn;
        Repaired += standsStill ? 1 : 0;
        _leap = standsStill ? _last + _stepsPerFrame - own : Math.Clamp(_last + _stepsPerFrame - own, 0, _leap);
        _lastOwn = own;
        return _last = own + _leap;
    }
}
