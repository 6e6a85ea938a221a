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

    /// <summary>
    /// Interpolates some rows of a window that lies a fraction of a pixel past <paramref name="source"/>, with two
    /// windows of <paramref name="work"/>.
    /// </summary>
    void Move(float* source, nint stride, int phaseX, int phaseY, int rows, float* target, float* work);

    /// <summary>The same, but faded by <paramref name="across"/> times <paramref name="down"/> and added.</summary>
    void Blend(float* source, nint stride, int phaseX, int phaseY, int rows, float* target, float* work, float* across,
        float* down);

    /// <summary>
    /// For each 8x8 cell of a row, six sums over the differences (x, y) between a pixel's neighbours in
    /// <paramref name="past"/> and the residue r: xx, xy, yy, xr, yr and rr.
    /// </summary>
    void Slopes(ReadOnlySurface now, ReadOnlySurface past, int row, ReadOnlySpan<Surface> sums, Scratch scratch);
}
