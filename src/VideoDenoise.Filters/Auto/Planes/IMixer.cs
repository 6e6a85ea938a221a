namespace VideoDenoise.Filters.Auto;

/// <summary>Turns a picture into channels of floats and back, with the detail gathered in the first channel.</summary>
internal interface IMixer
{
    void Load(Picture picture, Surface[] channels);

    /// <summary>This uses up <paramref name="channels"/>.</summary>
    void Store(Surface[] channels, Picture picture);

    /// <summary>
    /// After the first channel was mended, takes what was wrong out of the others too. <paramref name="unmended"/> is the
    /// first channel as it was, and is kept in step.
    /// </summary>
    void Remix(Surface[] channels, Surface unmended)
    {
    }
}
