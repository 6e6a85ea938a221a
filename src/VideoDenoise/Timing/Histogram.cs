using System.Diagnostics;
using System.Numerics;

namespace VideoDenoise.Timing;

/// <summary>
/// Durations in <see cref="Stopwatch"/> ticks, summed up in fixed memory. Percentiles are right to 1%.
/// </summary>
internal sealed class Histogram
{
    // As in a floating-point number, a bucket is an exponent and this many leading bits.
    private const int Bits = 6;
    private readonly long[] _buckets = new long[64 << Bits];
    private long _total;
    private long _max;

    public long Count { get; private set; }

    public double TotalMs => Milliseconds(_total);

    public double MeanMs => Count == 0 ? 0 : TotalMs / Count;

    public double MaxMs => Milliseconds(_max);

    public static double Milliseconds(long ticks) => ticks * 1000.0 / Stopwatch.Frequency;

    public void Add(long ticks)
    {
        int shift = Math.Max(BitOperations.Log2((ulong)ticks) - Bits, 0);
        _buckets[(shift << Bits) + (ticks >> shift)]++;
        _max = Math.Max(_max, ticks);
        _total += ticks;
        Count++;
    }

    /// <summary>The duration that <paramref name="percent"/> in a hundred did not exceed.</summary>
    public double PercentileMs(int percent)
    {
        long rank = (Count * percent + 99) / 100;
        int bucket = 0;
        while ((rank -= _buckets[bucket]) > 0)
        {
            bucket++;
        }

        int shift = Math.Max((bucket >> Bits) - 1, 0);
        long middle = ((long)(bucket - (shift << Bits)) << shift) + (1L << shift >> 1);
        return Milliseconds(Math.Min(middle, _max));
    }
}
