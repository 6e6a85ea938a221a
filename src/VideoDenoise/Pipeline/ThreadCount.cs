using VideoDenoise.Filters.Stripes;

namespace VideoDenoise.Pipeline;

/// <summary>How many threads may filter.</summary>
internal static class ThreadCount
{
    public const int Most = 256;

    public static int Default => Math.Min(Allocation.Current.Processors, Most);

    public static int Checked(int threads) =>
        threads is >= 1 and <= Most
            ? threads
            : throw new UsageException($"There cannot be {threads} threads. Give 1 to {Most}.");
}
