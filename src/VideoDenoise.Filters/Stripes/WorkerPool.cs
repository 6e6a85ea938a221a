using System.Runtime.ExceptionServices;

namespace VideoDenoise.Filters.Stripes;

/// <summary>
/// The threads behind <see cref="StripeWorkers"/>, and the pass that they share. Each worker starts on a band of its
/// own, and so mostly reads what it wrote in the pass before. Then it steals from the others' bands.
/// </summary>
internal sealed unsafe class WorkerPool
{
    // Worker 0 is whichever thread calls Run. The others' threads start when a pass first has a band for them.
    private readonly Worker[] _workers;
    private readonly Band[] _bands;
    private delegate*<void*, Stripe, void> _job;
    private void* _state;
    private int _grain;
    private int _bandCount;
    private int _unfinishedItems;
    private ExceptionDispatchInfo? _failure;
    private volatile bool _stopped;

    public WorkerPool(int threads, TimeSpan pollTime)
    {
        _bands = new Band[threads];
        _workers = new Worker[threads];
        for (int i = 0; i < threads; i++)
        {
            _workers[i] = new(this, i, new(pollTime));
        }
    }

    /// <summary>It waits for the items, not for the workers, so one that is slow to wake holds up nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int count, int grain, void* state, delegate*<void*, Stripe, void> job)
    {
        Worker caller = _workers[0];
        int bands = Math.Clamp(count / grain, 1, _workers.Length);
        if (bands == 1)
        {
            job(state, new(0, count, caller.Scratch));
            return;
        }

        _job = job;
        _state = state;
        _grain = grain;
        _bandCount = bands;
        _unfinishedItems = count;
        StartThreads(bands);
        for (int i = 0; i < bands; i++)
        {
            _bands[i].Fill((int)((long)count * i / bands), (int)((long)count * (i + 1) / bands));
        }

        for (int i = 1; i < bands; i++)
        {
            _workers[i].Signal.Raise();
        }

        RunStripes(caller);
        caller.Signal.WaitUntil(this, static pool => Volatile.Read(ref pool._unfinishedItems) == 0);
        Interlocked.Exchange(ref _failure, null)?.Throw();
    }

    /// <summary>Tells the threads to end.</summary>
    public void Stop()
    {
        _stopped = true;
        Array.ForEach(_workers, worker => worker.Signal.Raise());
    }

    /// <summary>Waits for stopped threads to end, and frees their memory.</summary>
    public void Join()
    {
        foreach (Worker worker in _workers)
        {
            worker.Thread?.Join();
            worker.Scratch.Dispose();
        }
    }

    private void StartThreads(int workers)
    {
        for (int i = workers - 1; i > 0; i--)
        {
            Worker worker = _workers[i];
            if (worker.Thread is null)
            {
                Thread thread = new(worker.Serve) { IsBackground = true, Name = "stripes" };
                thread.UnsafeStart();
                worker.Thread = thread;
            }
        }
    }

    // A worker may arrive here after its pass has ended. It reads the job only once it holds a stripe, which keeps
    // that stripe's pass open.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunStripes(Worker worker)
    {
        int finished = 0;
        for (int i = 0, bands = _bandCount; i < bands; i++)
        {
            ref Band band = ref _bands[(worker.Index + i) % bands];
            while (band.TryCut(_grain, out int first, out int end))
            {
                RunStripe(new(first, end, worker.Scratch));
                finished += end - first;
            }
        }

        if (finished > 0 && Interlocked.Add(ref _unfinishedItems, -finished) == 0)
        {
            _workers[0].Signal.Raise();
        }
    }

    private void RunStripe(Stripe stripe)
    {
        try
        {
            _job(_state, stripe);
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(error), null);
        }
    }

    private sealed record Worker(WorkerPool Pool, int Index, Signal Signal)
    {
        public Scratch Scratch { get; } = new(Index);

        public Thread? Thread { get; set; }

        private bool IsWanted => Pool._stopped || !Pool._bands[Index].IsEmpty;

        public void Serve()
        {
            while (!Pool._stopped)
            {
                Signal.WaitUntil(this, static worker => worker.IsWanted);
                Pool.RunStripes(this);
            }
        }
    }
}
