using VideoDenoise.Filters.Stripes;
using VideoDenoise.Pipeline;
using VideoDenoise.Planning;

namespace VideoDenoise.Live;

/// <summary>Filters a picture that stands still again, with the frames before it, whenever the plan changes.</summary>
internal sealed class Refilter(Preview preview, LiveFilter filter, FramePool pool, int threads, Func<bool> isStill)
{
    private const int PollMs = 30;

    public void Run(CancellationToken ended)
    {
        LowPriority.Enter();
        while (!ended.WaitHandle.WaitOne(PollMs))
        {
            Plan wanted = filter.Plan;
            bool IsWanted() => isStill() && ReferenceEquals(wanted, filter.Plan) && !ended.IsCancellationRequested;
            if (preview.Plan is { } shown && !ReferenceEquals(shown, wanted) && IsWanted())
            {
                Apply(wanted, IsWanted);
            }
        }
    }

    private void Apply(Plan plan, Func<bool> isWanted)
    {
        Frame[] past = preview.BorrowPast();
        try
        {
            using StripeWorkers workers = new(threads);
            using ChainRunner chain = plan.Build(new(pool.Format, workers) { IsLive = true }, pool);
            foreach (Frame raw in past.TakeLast(chain.Lookbehind + 1).TakeWhile(_ => isWanted()))
            {
                Frame cleaned = chain.Apply(pool.Share(raw));
                if (raw == past[^1])
                {
                    preview.Replace(raw, cleaned, new(plan, chain.DescribeNoise()));
                }

                pool.Return(cleaned);
            }
        }
        finally
        {
            Array.ForEach(past, pool.Return);
        }
    }
}
