namespace VideoDenoise.Filters.Auto.Gates;

/// <summary>The gates of a filter that sees only the past. They were trained together.</summary>
internal sealed record CausalGates(GateWeights Predictor, GateWeights Updater, GateWeights Shrinker, bool HasPyramid)
{
    public static CausalGates Fast => new(FastWeights.Predictor, FastWeights.Updater, FastWeights.Shrinker, HasPyramid: true);

    public static CausalGates Balanced =>
        new(BalancedWeights.Predictor, BalancedWeights.Updater, BalancedWeights.Shrinker, HasPyramid: false);

    public static CausalGates Measure =>
        new(MeasureWeights.Predictor, MeasureWeights.Updater, MeasureWeights.Shrinker, HasPyramid: false);
}
