namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>Takes a frame's finished rows while they are still in the cache, from any thread.</summary>
internal unsafe interface IRowSink
{
    /// <summary>
    /// The first channel must come last. The row is used up, and so are two strides of <paramref name="work"/>.
    /// </summary>
    void Store(int channel, int y, float* row, float* work);
}
