using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Mixing;

/// <summary>Turns a picture into channels of floats and back, with the detail gathered in the first channel.</summary>
internal interface IMixer : IRowSink
{
    void Load(Picture picture, Surface[] channels);

    /// <summary>Aims <see cref="IRowSink.Store"/> at a picture.</summary>
    void StoreInto(Picture picture);

    /// <summary>
    /// After the first channel was mended, takes what was wrong out of the others too. <paramref name="unmended"/> is
    /// the first channel as it was, and is kept in step.
    /// </summary>
    void Remix(Surface[] channels, Surface unmended)
    {
    }
}
