namespace VideoDenoise.Live.GenICam;

/// <summary>Turns a camera's timestamps into microseconds from its first frame, across a wrap of its counter.</summary>
internal sealed class CameraClock(double ticksPerSecond)
{
    private const double Nanoseconds = 1e9;

    // A step back is a wrap if it then agrees with the frames' arrival to within this. Otherwise the clock was reset.
    private const double AgreementNanoseconds = 0.25e9;

    private (ulong Own, ulong Arrival)? _previous;
    private long _elapsed;

    /// <summary>Both times are in nanoseconds.</summary>
    public long Next(ulong own, ulong arrival)
    {
        if (_previous is { } previous)
        {
            _elapsed += own > previous.Own
                ? (long)(own - previous.Own)
                : StepAcross(previous.Own, own, Math.Max((long)(arrival - previous.Arrival), 0));
        }

        _previous = (own, arrival);
        return (_elapsed + 500) / 1000;
    }

    // Counters have 32, 48 or 64 bits, or another number: the fewest that hold the last count.
    private long StepAcross(ulong before, ulong after, long seen)
    {
        double tick = Nanoseconds / ticksPerSecond;
        double period = tick * Math.Pow(2, Math.Floor(Math.Log2(before / tick)) + 1);
        long wrapped = long.CreateSaturating(Int128.CreateSaturating(period) - before + after);
        return after < before && wrapped > 0 && Math.Abs(wrapped - seen) < AgreementNanoseconds ? wrapped : seen;
    }
}
