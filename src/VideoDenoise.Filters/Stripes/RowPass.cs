namespace VideoDenoise.Filters.Stripes;

/// <summary>Does the rows from <paramref name="first"/> up to, but not including, <paramref name="end"/>.</summary>
internal delegate void RowsJob(int first, int end, Scratch scratch);

/// <summary>Does one item of a pass.</summary>
internal delegate void StripeJob(int item, Scratch scratch);

/// <summary>A call of <see cref="StripeWorkers.Run{TState}"/>, bound to its job. New code makes that call.</summary>
internal sealed class RowPass(StripeWorkers workers, int leastRows, RowsJob job)
{
    /// <summary>A pass whose job takes one row at a time.</summary>
    public static RowPass Each(StripeWorkers workers, int leastRows, Action<int, Scratch> job) =>
        new(workers, leastRows, (first, end, scratch) =>
        {
            for (int row = first; row < end; row++)
            {
                job(row, scratch);
            }
        });

    public void Run(int rows) =>
        workers.Run(rows, leastRows, job, static (job, stripe) => job(stripe.First, stripe.End, stripe.Scratch));
}

/// <summary>The same for a job that takes one item at a time.</summary>
internal static class ItemPass
{
    public static void Run(this StripeWorkers workers, int items, StripeJob job) =>
        workers.Run(items, grain: 1, job, static (job, stripe) =>
        {
            foreach (int item in stripe)
            {
                job(item, stripe.Scratch);
            }
        });
}
