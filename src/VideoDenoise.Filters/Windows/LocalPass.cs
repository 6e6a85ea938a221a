namespace VideoDenoise.Filters;

/// <summary>
/// A pass over a frame's parts, numbered from the top down, in which each processor starts on a band of its own. It then
/// mostly reads what it wrote itself in the pass before, and shares no cache line with a neighbour.
/// </summary>
internal sealed class LocalPass
{
    private readonly StripeWorkers _workers;
    private readonly StripeJob _job;
    private readonly bool[] _taken;

    public LocalPass(StripeWorkers workers, int parts, StripeJob job)
    {
        (_workers, _taken) = (workers, new bool[parts]);
        _job = (_, scratch) => job(Take(), scratch);
    }

    public void Run()
    {
        Array.Clear(_taken);
        _workers.Run(_taken.Length, _job);
    }

    // There is one call for each part, so one is always left.
    private int Take()
    {
        int part = Thread.GetCurrentProcessorId() % _workers.Threads * _taken.Length / _workers.Threads;
        while (_taken[part] || Interlocked.Exchange(ref _taken[part], true))
        {
            part = (part + 1) % _taken.Length;
        }

        return part;
    }
}
