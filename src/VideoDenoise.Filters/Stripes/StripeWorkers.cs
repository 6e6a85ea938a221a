using System.Diagnostics;

namespace VideoDenoise.Filters.Stripes;

/// <summary>
/// Long-lived threads that share out a pass. The calling thread is one of them, and only one may call at a time.
/// </summary>
internal sealed unsafe class StripeWorkers : IDisposable
{
    // It spans the gaps between a frame's passes.
    private static readonly TimeSpan DefaultPollTime = TimeSpan.FromMicroseconds(400);

    // The threads hold the pool and never this object, so that it can be finalised if nobody disposes of it.
    private readonly WorkerPool _pool;
    private bool _running;
    private bool _disposed;

    /// <summary><paramref name="pollTime"/> is how long an idle thread stays awake.</summary>
    public StripeWorkers(int threads, TimeSpan? pollTime = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        Threads = threads;
        _pool = new(threads, pollTime ?? DefaultPollTime);
    }

    ~StripeWorkers() => _pool?.Stop();

    public int Threads { get; }

    /// <summary>For profiling. It is told how many threads each pass could have used, and how long it took.</summary>
    public Action<int, TimeSpan>? PassDone { get; init; }

    /// <summary>
    /// Cuts <paramref name="count"/> items into stripes, runs <paramref name="job"/> on each, and returns when all are
    /// done. The cuts differ from run to run, so the result must not depend on them.
    /// </summary>
    /// <param name="count">How many rows, tiles or channels there are.</param>
    /// <param name="grain">How many of them are worth a stripe of their own.</param>
    /// <param name="state">All that the job needs, often a tuple.</param>
    /// <param name="job">A <c>static</c> lambda, so that a pass allocates nothing.</param>
    public void Run<TState>(int count, int grain, TState state, Action<TState, Stripe> job)
        where TState : allows ref struct
    {
        // It stays on this stack until the pass has ended, so the other threads may point to it.
        Closure<TState> closure = new(state, job);
        Run(count, grain, Unsafe.AsPointer(ref closure), &Closure<TState>.Invoke);
    }

    public void Dispose()
    {
        _disposed = true;
        _pool.Stop();
        _pool.Join();
        GC.SuppressFinalize(this);
    }

    private void Run(int count, int grain, void* closure, delegate*<void*, Stripe, void> invoke)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        ArgumentOutOfRangeException.ThrowIfLessThan(grain, 1);
        if (count <= 0)
        {
            return;
        }

        if (Interlocked.Exchange(ref _running, true))
        {
            throw new InvalidOperationException("A pass was started while another was running on the same workers.");
        }

        try
        {
            long start = PassDone is null ? 0 : Stopwatch.GetTimestamp();
            _pool.Run(count, grain, closure, invoke);
            PassDone?.Invoke(Math.Max(count / grain, 1), Stopwatch.GetElapsedTime(start));
        }
        finally
        {
            Volatile.Write(ref _running, false);
        }
    }

    private readonly ref struct Closure<TState>(TState state, Action<TState, Stripe> job)
        where TState : allows ref struct
    {
        private readonly TState _state = state;
        private readonly Action<TState, Stripe> _job = job;

        public static void Invoke(void* address, Stripe stripe)
        {
            ref Closure<TState> closure = ref Unsafe.AsRef<Closure<TState>>(address);
            closure._job(closure._state, stripe);
        }
    }
}
