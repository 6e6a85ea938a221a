using VideoDenoise.Filters.Auto.Blocks;

namespace VideoDenoise.Filters.Auto.Fusing;

/// <summary>
/// Averages two aligned estimates by a Kalman step. Their difference is expected to have the power that both have left.
/// Any more is change, which adds to the spread and so lessens the share of the past that is kept: own noise over
/// spread.
/// </summary>
internal interface IFusion
{
    /// <summary>
    /// <paramref name="offset"/> is added to the past. The fused pixels get the whole border, so that they can be
    /// moved.
    /// </summary>
    void Run(int channel, ReadOnlyEstimate now, ReadOnlyEstimate past, float offset, Estimate fused, Pilot pilot);
}
