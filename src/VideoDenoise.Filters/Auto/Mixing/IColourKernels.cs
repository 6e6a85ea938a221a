using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Mixing;

internal unsafe interface IColourKernels
{
    /// <summary>Chance hardly ever gives 32 samples more than this many times the power of their noise.</summary>
    const float Chance = 1.6f;

    /// <summary>
    /// Enlarges a pair of rows, so that each 2x2 keeps its mean. Where what that leaves of 8x4 samples of the frame has
    /// a power P, it adds <c>1 - Chance * noise / P</c> of it, if that is positive.
    /// </summary>
    /// <param name="half">The clean picture at half size.</param>
    /// <param name="frame">The noisy one at full size.</param>
    /// <param name="pair">Which rows of the first.</param>
    /// <param name="noise">A value for every eight columns of the frame.</param>
    /// <param name="scale">Turns that into the power of the frame's noise.</param>
    /// <param name="rows">Four rows to fill, with the frame's stride.</param>
    void Enlarge(ReadOnlySurface half, ReadOnlySurface frame, int pair, float* noise, float scale, float* rows);
}
