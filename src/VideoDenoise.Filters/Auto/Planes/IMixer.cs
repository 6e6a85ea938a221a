namespace VideoDenoise.Filters.Auto;

/// <summary>Turns a picture into channels of floats and back, with the detail gathered in the first channel.</summary>
internal unsafe interface IMixer
{
    void Load(Picture picture, Surface[] channels);

    /// <summary>
    /// Aims <see cref="Store"/> at a picture. Rows that must wait for the first channel wait in
    /// <paramref name="spare"/>.
    /// </summary>
    void StoreInto(Picture picture, Surface[] spare);

    /// <summary>
    /// Takes a finished row while it is still in the cache, from any thread. The first channel must come last.
    /// The row is used up, and so are two strides of <paramref name="work"/>.
    /// </summary>
    void Store(int channel, int y, float* row, float* work);

    /// <summary>
    /// After the first channel was mended, takes what was wrong out of the others too. <paramref name="unmended"/> is
    /// the first channel as it was, and is kept in step.
    /// </summary>
    void Remix(Surface[] channels, Surface unmended)
    {
    }
}
