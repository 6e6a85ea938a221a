using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>
/// The costs of a match and of the four that lie one pixel from it, and the mean of its residue times the difference
/// between a pixel's neighbours in the past, across and down.
/// </summary>
internal readonly record struct CostCross(
    float Centre, float Left, float Right, float Up, float Down, float PullX, float PullY);

/// <summary>The kernels behind motion. A window is <see cref="MotionField.Window"/> pixels square.</summary>
internal unsafe interface IPatches
{
    /// <summary>Fills some rows of <paramref name="target"/> with means of 2x2 pixels.</summary>
    void Halve(ReadOnlySurface source, Surface target, int first, int end);

    /// <summary>The variance of the difference between two windows. A change of brightness does not count.</summary>
    float Cost(float* now, float* past, nint stride);

    /// <summary>
    /// The same for five places in the past. All five discount the middle one's change of brightness.
    /// </summary>
    CostCross Costs(float* now, float* past, nint stride);
}
