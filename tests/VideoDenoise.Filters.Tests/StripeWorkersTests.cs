using System.Runtime.CompilerServices;

namespace VideoDenoise.Filters.Tests;

public class StripeWorkersTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void Every_item_of_every_pass_runs_once(int threads)
    {
        using StripeWorkers workers = new(threads);
        for (int pass = 0; pass < 2000; pass++)
        {
            int[] runs = new int[pass % 71];
            workers.Run(runs.Length, grain: 1 + pass % 5, runs, static (runs, stripe) =>
            {
                foreach (int item in stripe)
                {
                    Interlocked.Increment(ref runs[item]);
                }
            });
            Assert.False(runs.AsSpan().ContainsAnyExcept(1));
        }
    }

    [Fact]
    public void A_failing_stripe_fails_its_pass_and_no_other()
    {
        using StripeWorkers workers = new(3);
        static void FailAt(int item, Stripe stripe) => ArgumentOutOfRangeException.ThrowIfEqual(stripe.End, item);
        Assert.Throws<ArgumentOutOfRangeException>(() => workers.Run(8, 1, 8, FailAt));
        workers.Run(8, 1, -1, FailAt);
    }

    [Fact]
    public void A_pass_within_a_pass_is_refused()
    {
        using StripeWorkers workers = new(2);
        Assert.Throws<InvalidOperationException>(() =>
            workers.Run(2, 1, workers, static (workers, _) => workers.Run(2, 1, 0, static (_, _) => { })));
    }

    // With no time to poll, the worker is falling asleep just as each pass starts.
    [Fact]
    public void A_worker_that_is_falling_asleep_misses_no_pass()
    {
        using StripeWorkers workers = new(2, pollTime: TimeSpan.Zero);
        for (int pass = 0; pass < 3000; pass++)
        {
            Thread.SpinWait(pass % 16);
            Assert.Single(OtherThreads(workers));
        }
    }

    [Fact]
    public void Idle_workers_sleep()
    {
        using StripeWorkers workers = new(3);
        Assert.All(OtherThreads(workers), thread =>
            Assert.True(SpinWait.SpinUntil(() => thread.ThreadState.HasFlag(ThreadState.WaitSleepJoin), Patience)));
    }

    [Fact]
    public void Disposing_ends_the_threads()
    {
        StripeWorkers workers = new(3);
        Thread[] threads = OtherThreads(workers);
        workers.Dispose();
        Assert.Equal([false, false], threads.Select(thread => thread.IsAlive));
    }

    [Fact]
    public void The_threads_of_workers_that_nobody_disposes_of_end_too()
    {
        [MethodImpl(MethodImplOptions.NoInlining)]
        static Thread[] Abandon() => OtherThreads(new(3));

        Thread[] threads = Abandon();
        GC.Collect();
        GC.WaitForPendingFinalizers();
        Assert.Equal([true, true], threads.Select(thread => thread.Join(Patience)));
    }

    [Fact]
    public void A_pass_on_several_threads_allocates_nothing()
    {
        using StripeWorkers workers = new(3);
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            workers.Run(100, 1, (workers, before), static (_, _) => { });
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first wait that ends in sleep may allocate the lock that it sleeps on.
        Assert.InRange(Enumerable.Range(0, 20).Count(_ => Allocated() > 0), 0, 2);
    }

    // Runs a pass that ends only if every worker takes part in it.
    private static Thread[] OtherThreads(StripeWorkers workers)
    {
        using CountdownEvent absent = new(workers.Threads);
        var threads = new Thread[workers.Threads];
        workers.Run(threads.Length, 1, (workers, threads, absent), static (pass, stripe) =>
        {
            pass.threads[stripe.First] = Thread.CurrentThread;
            pass.absent.Signal();
            Assert.True(pass.absent.Wait(Patience), "A worker missed the pass.");
        });
        return [.. threads.Where(thread => thread != Thread.CurrentThread)];
    }
}
