namespace VideoDenoise.Filters.Tests;

public class StripeWorkersTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void Every_stripe_of_every_pass_runs_once(int threads)
    {
        using StripeWorkers workers = new(threads);
        for (int pass = 0; pass < 2000; pass++)
        {
            int[] runs = new int[pass % 11];
            workers.Run(runs.Length, (stripe, _) => Interlocked.Increment(ref runs[stripe]));
            Assert.All(runs, count => Assert.Equal(1, count));
        }
    }

    [Fact]
    public void A_failing_stripe_fails_its_pass_and_no_other()
    {
        using StripeWorkers workers = new(3);
        Assert.Throws<ArgumentOutOfRangeException>(
            () => workers.Run(8, (stripe, _) => ArgumentOutOfRangeException.ThrowIfEqual(stripe, 5)));
        int runs = 0;
        workers.Run(8, (_, _) => Interlocked.Increment(ref runs));
        Assert.Equal(8, runs);
    }
}
