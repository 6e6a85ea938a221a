using System.Diagnostics;

namespace VideoDenoise.Filters.Stripes;

/// <summary>
/// Lets one thread wait for a condition that another makes true. Waking a thread can take longer than a short pass, so
/// it polls for <paramref name="pollTime"/> before it sleeps.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The event never makes a handle.")]
internal sealed class Signal(TimeSpan pollTime)
{
    // After this many polls, about five microseconds, any other thread that wants the core gets it.
    private const int PollsWithoutYielding = 100;

    private readonly long _pollTicks = (long)(pollTime.TotalSeconds * Stopwatch.Frequency);
    private readonly ManualResetEventSlim _raised = new(initialState: false, spinCount: 0);

    /// <summary>Call it after making the condition true.</summary>
    public void Raise() => _raised.Set();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WaitUntil<TState>(TState state, Func<TState, bool> condition)
    {
        long deadline = Stopwatch.GetTimestamp() + _pollTicks;
        for (int polls = 0; !condition(state); polls++)
        {
            if (Stopwatch.GetTimestamp() >= deadline)
            {
                // Looking again after the reset is what keeps a signal from being lost just before the sleep.
                _raised.Reset();
                if (!condition(state))
                {
                    _raised.Wait();
                }

                // More is likely to follow, even if others have done the work that it was woken for.
                deadline = Stopwatch.GetTimestamp() + _pollTicks;
            }
            else if (polls < PollsWithoutYielding)
            {
                Thread.SpinWait(1);
            }
            else
            {
                Thread.Yield();
            }
        }
    }
}
