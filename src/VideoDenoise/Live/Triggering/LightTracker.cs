namespace VideoDenoise.Live.Triggering;

/// <summary>
/// Predicts what the light does to a whole region in the next frame, as an offset and a gain. To a fast camera a mains
/// lamp swells and fades over hundreds of frames, which is no event. A step cannot be predicted, and still is one.
/// </summary>
internal sealed class LightTracker
{
    // An alpha-beta filter's gains.
    private const double Alpha = 0.6, Beta = 0.25;

    // In frames, for how long a change adds to the drift, and a rate is remembered.
    private const double DriftMemory = 256;

    // No lamp's flicker is more than both: of the brightness, and in sigma.
    private const double MostShare = 0.25, MostSigmas = 3;

    // A rectified lamp turns round at once, and the prediction then misses by up to so many frames' change.
    private const double TurnFrames = 4;

    // In sigma. A smaller miss fires no test.
    private const double LeastMiss = 0.05;

    private Sums _sums;
    private double _offsetRate, _gainRate, _drift, _peakRate;

    /// <summary>A pixel of mean m is expected to change by this, plus <see cref="Gain"/> times m.</summary>
    public float Offset { get; private set; }

    public float Gain { get; private set; }

    /// <summary>Whether the light has changed too much for a flicker, however smoothly.</summary>
    public bool HasDrifted { get; private set; }

    /// <summary>Whether the last frame was mispredicted, but by no more than the light's own pace explains.</summary>
    public bool HasTurned { get; private set; }

    /// <summary>Notes a cell's mean brightness, how far the frame lies from that, and its pixels' variance.</summary>
    public void Add(double mean, double difference, double variance)
    {
        _sums.Cells++;
        _sums.Mean += mean;
        _sums.Square += mean * mean;
        _sums.Difference += difference;
        _sums.Product += mean * difference;
        _sums.Variance += variance;
    }

    /// <summary>Fits a line to the frame's cells, by least squares.</summary>
    public void EndFrame()
    {
        (Sums sums, _sums) = (_sums, default);
        double cells = Math.Max(sums.Cells, 1), level = sums.Mean / cells, offset = sums.Difference / cells, noise = sums.Variance / cells;

        // The noise in the divisor keeps a flat scene from having a gain.
        double gain = noise > 0 ? (sums.Product / cells - level * offset) / (Math.Max(sums.Square / cells - level * level, 0) + noise) : 0;
        HasTurned = Math.Abs(offset) > LeastMiss * Math.Sqrt(noise) && Math.Abs(offset) < TurnFrames * _peakRate;
        (_offsetRate, _gainRate) = (_offsetRate + Beta * offset, _gainRate + Beta * gain);
        (offset, gain) = (Alpha * offset + _offsetRate, Alpha * gain + _gainRate);
        (Offset, Gain) = ((float)(offset - gain * level), (float)gain);
        _peakRate = Math.Max(Math.Abs(_offsetRate), _peakRate - _peakRate / DriftMemory);
        _drift += offset - _drift / DriftMemory;
        HasDrifted = noise > 0 && Math.Abs(_drift) > Math.Max(MostShare * Math.Abs(level), MostSigmas * Math.Sqrt(noise));
    }

    private struct Sums
    {
        public double Cells, Mean, Square, Difference, Product, Variance;
    }
}
