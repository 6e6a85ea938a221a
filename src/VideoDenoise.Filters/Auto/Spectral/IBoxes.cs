namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// Filters a box of space and time. Each frame is split into waves, and each wave's course into its mean and its
/// frequencies. All are shrunk by real gains, so nothing lags. Only the box's overall mean is left alone.
/// </summary>
internal unsafe interface IBoxes
{
    /// <summary>How many floats of work <see cref="Filter"/> may take for a window of this length.</summary>
    static int WorkFor(int length) => 2 * BoxBasis.Area + (length + 1) * (2 * BoxBasis.Area + 8 * BoxBasis.Pitch);

    /// <summary>
    /// Adds the box that follows <paramref name="track"/> to the tile, weighted by its tapers and its trust.
    /// <paramref name="noise"/> is the level of its noise.
    /// </summary>
    void Filter(Window window, Place* track, float noise, in Tile tile, float* work);
}
