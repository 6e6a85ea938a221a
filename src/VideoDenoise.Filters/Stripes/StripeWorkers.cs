using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace VideoDenoise.Filters.Stripes;

/// <summary>Does one stripe of a pass. Keep the delegate in a field, so that a frame allocates nothing.</summary>
internal delegate void StripeJob(int stripe, Scratch scratch);

/// <summary>
/// Long-lived threads that share out a pass's stripes. The calling thread is one of them, and only one thread
/// may call at a time.
/// </summary>
internal sealed class StripeWorkers : IDisposable
{
    // Waking a thread can take longer than a short pass, so a worker stays up through the gaps within a frame.
    private static readonly long SpinTicks = Stopwatch.Frequency / 2500;

    private readonly Thread[] _helpers;
    private readonly Scratch _scratch = new();
    private readonly SemaphoreSlim _work = new(0);
    private readonly ManualResetEventSlim _done = new();
    private StripeJob? _job;
    private ExceptionDispatchInfo? _failure;
    private bool[] _taken = [];
    private int _stripes;
    private int _unclaimed;
    private int _unfinished;
    private int _asleep;
    private volatile bool _disposed;

    public StripeWorkers(int threads)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        _helpers = new Thread[threads - 1];
        for (int i = 0; i < _helpers.Length; i++)
        {
            int worker = i + 1;
            _helpers[i] = new(() => Help(worker)) { IsBackground = true, Name = "stripes" };
            _helpers[i].Start();
        }
    }

    public int Threads => _helpers.Length + 1;

    /// <summary>Runs <paramref name="job"/> for each stripe, and returns when all are done.</summary>
    public void Run(int stripes, StripeJob job)
    {
        if (stripes == 0)
        {
            return;
        }

        (_job, _stripes, _unfinished, _failure) = (job, stripes, stripes, null);
        _taken = _taken.Length < stripes ? new bool[stripes] : _taken;
        Array.Clear(_taken);
        _done.Reset();
        Interlocked.Exchange(ref _unclaimed, stripes);
        int wanted = Math.Min(Volatile.Read(ref _asleep), stripes - 1) - _work.CurrentCount;
        if (wanted > 0)
        {
            _work.Release(wanted);
        }

        ClaimStripes(_scratch, worker: 0);
        WatchFor(ref _unfinished, positive: false);
        _done.Wait();
        _failure?.Throw();
    }

    public void Dispose()
    {
        if (_disposed)
        {
            return;
        }

        _disposed = true;
        _work.Release(Threads);
        Array.ForEach(_helpers, helper => helper.Join());
        _scratch.Dispose();
        _work.Dispose();
        _done.Dispose();
    }

    private void Help(int worker)
    {
        using var scratch = new Scratch();
        while (!_disposed)
        {
            if (!WatchFor(ref _unclaimed, positive: true))
            {
                Interlocked.Increment(ref _asleep);
                _work.Wait();
                Interlocked.Decrement(ref _asleep);
            }

            ClaimStripes(scratch, worker);
        }
    }

    /// <summary>False if the vigil ends first. Any other thread that wants the core gets it meanwhile.</summary>
    private static bool WatchFor(ref int count, bool positive)
    {
        for (long end = Stopwatch.GetTimestamp() + SpinTicks; Volatile.Read(ref count) > 0 != positive; Thread.Yield())
        {
            if (Stopwatch.GetTimestamp() > end)
            {
                return false;
            }
        }

        return true;
    }

    // A pass waits for its stripes, not for its workers, so one that the system has put aside holds up nothing.
    private void ClaimStripes(Scratch scratch, int worker)
    {
        while (Interlocked.Decrement(ref _unclaimed) >= 0)
        {
            try
            {
                _job!(Take(worker), scratch);
            }
            catch (Exception error)
            {
                _failure = ExceptionDispatchInfo.Capture(error);
            }

            if (Interlocked.Decrement(ref _unfinished) == 0)
            {
                _done.Set();
            }
        }
    }

    // Each worker starts on a band of its own, and so mostly reads what it wrote itself in the pass before. Having
    // claimed, it is sure to find a stripe.
    private int Take(int worker)
    {
        int stripe = worker * _stripes / Threads;
        while (_taken[stripe] || Interlocked.Exchange(ref _taken[stripe], true))
        {
            stripe = (stripe + 1) % _stripes;
        }

        return stripe;
    }
}
