using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>
/// Turns a container's times into timestamps that rise. A container that counts milliseconds has rounded the times of
/// 24000/1001 fps; those are restored exactly. Recordings that were joined, each with its own clock, follow one
/// another. Every other time is kept as it is.
/// </summary>
internal sealed class FrameClock
{
    public static readonly Rational Nanosecond = new(1, 1_000_000_000);

    private readonly Rational _tick;
    private readonly long _origin, _stepsPerTick, _stepsPerFrame;
    private readonly List<double> _restarts = [];

    // The container's times, in steps.
    private long? _gridStart;
    private long _lastOwn;

    // What is added to them: for good since the clock started again, and for a while since it stood still.
    private long _restartShift, _repairShift;
    private long _last;

    /// <param name="tick">The container's time base.</param>
    /// <param name="rate">The nominal rate.</param>
    /// <param name="origin">The container's time, in seconds, that becomes timestamp 0.</param>
    public FrameClock(Rational tick, Rational rate, double origin)
    {
        _tick = tick;
        _origin = (long)Math.Round(origin / tick.Value);
        Rational ticksPerFrame = new(rate.Denominator * tick.Denominator, rate.Numerator * tick.Numerator);
        bool canRefine = ticksPerFrame.Value > 1 && (Int128)ticksPerFrame.Denominator * tick.Denominator <= 100_000_000;
        _stepsPerTick = canRefine ? ticksPerFrame.Denominator : 1;
        _stepsPerFrame = Math.Max((long)Math.Round(ticksPerFrame.Value * _stepsPerTick), 1);
        TimeBase = new(tick.Numerator, tick.Denominator * _stepsPerTick);
    }

    public Rational TimeBase { get; }

    /// <summary>Whether the container's clock wraps round, so that a step far back shows as one far ahead.</summary>
    public bool Wraps { get; init; }

    /// <summary>The container's time at timestamp 0, in seconds.</summary>
    public double Origin => _origin * _tick.Value;

    /// <summary>How many frames had no later time than the one before, and were timed by the rate.</summary>
    public long Repaired { get; private set; }

    /// <summary>See <see cref="Companions.Restarts"/>.</summary>
    public IReadOnlyList<double> Restarts => _restarts;

    public long Next(long nanoseconds)
    {
        long own = (Numbers.Rescale(nanoseconds, Nanosecond, _tick) - _origin) * _stepsPerTick;
        if (_gridStart is not { } gridStart)
        {
            _gridStart = _lastOwn = own;
            return _last = own;
        }

        long due = _last + _stepsPerFrame;
        double jump = (own - _lastOwn) * TimeBase.Value;

        // What looked like a restart was one stray time, if the next is back where the clock was.
        if (_restarts is [.., > 0 and var shift] && _gridStart == _lastOwn && Math.Abs(jump - shift) < shift / 2)
        {
            _restartShift -= (long)Math.Round(shift / TimeBase.Value);
            _restarts.RemoveAt(_restarts.Count - 1);
            Repaired++;
        }
        else if (jump < -Companions.LeastStepBack || (Wraps && jump > Companions.LeastWrap))
        {
            _restarts.Add((due - own - _restartShift) * TimeBase.Value);
            _restartShift = due - own;
            _repairShift = 0;
            _gridStart = _lastOwn = own;
            return _last = due;
        }

        long onGrid = gridStart + (own - gridStart + _stepsPerFrame / 2) / _stepsPerFrame * _stepsPerFrame;
        bool wasRounded = 2 * Math.Abs(onGrid - own) < _stepsPerTick || 2 * (own - onGrid) == _stepsPerTick;
        own = wasRounded ? onGrid : own;

        // Once the times run on, they catch up with what the repairs have added.
        bool standsStill = own <= _lastOwn;
        long lag = due - own - _restartShift;
        Repaired += standsStill ? 1 : 0;
        _repairShift = standsStill ? lag : Math.Clamp(lag, 0, _repairShift);
        _lastOwn = own;
        return _last = own + _restartShift + _repairShift;
    }
}
