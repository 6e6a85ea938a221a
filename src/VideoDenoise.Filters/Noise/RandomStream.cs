namespace VideoDenoise.Filters.Noise;

/// <summary>
/// Seeded random numbers (SplitMix64). Unlike <see cref="Random"/>'s, they are the same in every version of .NET.
/// </summary>
internal struct RandomStream(ulong seed)
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    // From this mean up, a skewed normal draw stands in for a Poisson one.
    private const double ManyEvents = 32;

    private ulong _state = seed;
    private double? _spareNormal;

    /// <summary>An independent stream for each <paramref name="key"/>. This one is left as it is.</summary>
    public readonly RandomStream Substream(long key) => new(Mix(Mix(_state + GoldenRatio) ^ (ulong)key));

    /// <summary>From 0 up to just under 1.</summary>
    public double Uniform()
    {
        _state += GoldenRatio;
        return (Mix(_state) >> 11) * (1.0 / (1L << 53));
    }

    public bool Chance(double probability) => Uniform() < probability;

    /// <summary>A whole number from 0 to <paramref name="max"/>, both included.</summary>
    public int UpTo(int max) => (int)(Uniform() * (max + 1));

    /// <summary>Mean 0 and deviation 1, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (_spareNormal is { } spare)
        {
            _spareNormal = null;
            return spare;
        }

        double x, y, square;
        do
        {
            x = 2 * Uniform() - 1;
            y = 2 * Uniform() - 1;
            square = x * x + y * y;
        }
        while (square is >= 1 or 0);

        double scale = Math.Sqrt(-2 * Math.Log(square) / square);
        _spareNormal = y * scale;
        return x * scale;
    }

    public double Poisson(double mean)
    {
        if (mean >= ManyEvents)
        {
            double z = Normal();
            return Math.Round(mean + z * Math.Sqrt(mean) + (z * z - 1) / 6);
        }

        // By inversion: one uniform draw, less the probability of each count in turn.
        int count = 0;
        double probability = Math.Exp(-mean);
        for (double rest = Uniform() - probability; rest > 0 && probability > 0; rest -= probability)
        {
            count++;
            probability *= mean / count;
        }

        return count;
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
