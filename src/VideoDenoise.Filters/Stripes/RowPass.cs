namespace VideoDenoise.Filters.Stripes;

/// <summary>Does the rows from <paramref name="first"/> up to, but not including, <paramref name="end"/>.</summary>
internal delegate void RowsJob(int first, int end, Scratch scratch);

/// <summary>
/// Shares out a job's rows. The cuts depend on the thread count, so the job's result must not depend on them.
/// </summary>
internal sealed class RowPass
{
    // Several stripes a thread even out the load when one thread is held up.
    private const int StripesPerThread = 4;

    private readonly StripeWorkers _workers;
    private readonly StripeJob _stripe;
    private readonly int _leastRows;
    private int _rows, _bands, _stripes;

    /// <summary><paramref name="leastRows"/> is how many rows are worth waking a thread for.</summary>
    public RowPass(StripeWorkers workers, int leastRows, RowsJob job)
    {
        (_workers, _leastRows) = (workers, leastRows);
        _stripe = (stripe, scratch) =>
        {
            (int first, int end) = (Cut(stripe), Cut(stripe + 1));
            if (first < end)
            {
                job(first, end, scratch);
            }
        };
    }

    /// <summary>A pass whose job takes one row at a time.</summary>
    public static RowPass Each(StripeWorkers workers, int leastRows, Action<int, Scratch> job) =>
        new(workers, leastRows, (first, end, scratch) =>
    {
        for (int row = first; row < end; row++)
        {
            job(row, scratch);
        }
    });

    public void Run(int rows)
    {
        _rows = rows;
        _bands = Math.Clamp(rows / _leastRows, 1, _workers.Threads);
        _stripes = _bands == 1 ? 1 : _bands * Math.Min(rows / _leastRows / _bands, StripesPerThread);
        _workers.Run(_stripes, _stripe);
    }

    // The stripes of a worker's band get ever thinner, so that the workers finish together.
    private int Cut(int stripe)
    {
        int each = _stripes / _bands, left = each - stripe % each, whole = each * (each + 1);
        return (int)((long)_rows * ((stripe / each + 1) * whole - left * (left + 1)) / (_bands * whole));
    }
}
