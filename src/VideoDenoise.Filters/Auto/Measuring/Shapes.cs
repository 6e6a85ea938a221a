using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>How sparse and how spread out the values in some blocks are, on average.</summary>
internal struct Shapes
{
    private float _blocks, _kurtosis, _levels, _strongKurtosis, _weights, _squaredWeights, _spill, _quiet;

    public readonly float Kurtosis => _kurtosis / _blocks;

    /// <summary>The same where the noise is strong. Dark areas have the fewest photons, but add little error.</summary>
    public readonly float StrongKurtosis => _strongKurtosis / _levels;

    public readonly float Spill => _spill / _weights;

    public readonly float SpillError => NoiseRule.SpillError * MathF.Sqrt(_squaredWeights) / _weights;

    /// <summary>The share of the blocks that have far less power than is usual.</summary>
    public readonly float Quiet => _quiet / _blocks;

    /// <summary><paramref name="power"/> is the block's, over the usual <paramref name="level"/>.</summary>
    public void Add(BlockStatistics block, float level, float power)
    {
        float kurtosis = block.ExcessKurtosis(), weight = NoiseRule.ChanceKurtosis + MathF.Max(kurtosis, 0);
        _blocks++;
        _quiet += power < NoiseRule.Quiet ? 1 : 0;
        _kurtosis += kurtosis;
        _levels += level;
        _strongKurtosis += level * kurtosis;
        _weights += weight;
        _squaredWeights += weight * weight;
        _spill += weight * block.Spill();
    }
}
