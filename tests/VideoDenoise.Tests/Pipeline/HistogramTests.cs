using CsCheck;
using VideoDenoise.Timing;

namespace VideoDenoise.Tests.Pipeline;

public sealed class HistogramTests
{
    [Fact]
    public void Percentiles_are_within_a_hundredth_of_the_sorted_values()
    {
        for (ulong seed = 0; seed < 100; seed++)
        {
            long[] ticks = Gen.Double[0, 40].Select(power => (long)Math.Pow(2, power) - 1).Array[1, 300].Generate(
                new PCG(1, seed), null, out _);
            Histogram histogram = new();
            Array.ForEach(ticks, histogram.Add);
            double[] sorted = [.. ticks.Order().Select(Histogram.Milliseconds)];

            foreach (int percent in (int[])[50, 95, 99])
            {
                double exact = sorted[(int)Math.Ceiling(sorted.Length * percent / 100.0) - 1];
                Assert.InRange(histogram.PercentileMs(percent), 0.99 * exact, 1.01 * exact);
            }

            Assert.Equal(sorted[^1], histogram.MaxMs);
            Assert.Equal(sorted.Average(), histogram.MeanMs, tolerance: 1e-6);
        }
    }
}
