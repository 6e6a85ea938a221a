using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Fusing;

/// <summary>
/// Averages a frame into its aligned past by a Kalman step. Their difference should have the power of both their noise.
/// Any more is change, which adds to the spread and so lessens the share of the past that is kept: own noise over
/// spread.
/// </summary>
internal interface IFusion
{
    /// <summary>
    /// <paramref name="offset"/> is added to the past. The fused pixels get the whole border, so that they can be
    /// moved.
    /// </summary>
    void Run(
        int channel, ReadOnlySurface now, ReadOnlyEstimate past, float offset, Gates gates, Estimate fused, Pilot pilot);
}
