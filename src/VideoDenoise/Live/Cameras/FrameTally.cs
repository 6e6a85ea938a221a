namespace VideoDenoise.Live.Cameras;

/// <summary>
/// Counts what a camera sent. A broken frame's number cannot be trusted, so it counts at once, and is then taken to be
/// part of the gap before the next whole frame.
/// </summary>
/// <param name="period">How many numbers there are before they repeat, unless the camera counts higher.</param>
internal sealed class FrameTally(ulong period)
{
    private ulong? _last;
    private long _brokenSinceLast;

    public long Whole { get; private set; }

    /// <summary>Frames that came broken, or not at all.</summary>
    public long Lost { get; private set; }

    public void AddBroken()
    {
        _brokenSinceLast++;
        Lost++;
    }

    public void AddWhole(ulong? number)
    {
        if (_last is { } last && number is { } next)
        {
            Lost += Math.Max(Between(last, next) - _brokenSinceLast, 0);
        }

        (_last, _brokenSinceLast) = (number, 0);
        Whole++;
    }

    // A step back of less than half the period is no wrap: the camera began to count anew.
    private long Between(ulong last, ulong next) =>
        next > last ? (long)(next - last - 1)
        : last <= period && last - next > period / 2 ? (long)(period - (last - next)) - 1
        : 0;
}
