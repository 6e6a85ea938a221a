namespace VideoDenoise.Filters.Auto;

/// <summary>
/// Turns a picture into channels of floats and back, with the detail gathered in the first channel. Grey and YUV
/// stay as they are, RGB becomes orthonormal opponent colours, and a mosaic is split by frequency.
/// </summary>
internal abstract class Mixer
{
    private readonly RowPass _load;
    private readonly RowPass _store;

    protected Mixer(Workspace space) => (_load, _store) = (new(space.Workers, 64, LoadRows), new(space.Workers, 64, StoreRows));

    protected Picture Picture { get; private set; }

    protected Surface[] Channels { get; private set; } = [];

    public virtual void Load(Picture picture, Surface[] channels)
    {
        (Picture, Channels) = (picture, channels);
        _load.Run(channels[0].Height);
    }

    /// <summary>This uses up <paramref name="channels"/>.</summary>
    public virtual void Store(Surface[] channels, Picture picture)
    {
        (Picture, Channels) = (picture, channels);
        _store.Run(channels[0].Height);
    }

    /// <summary>
    /// After the first channel was mended, takes what was wrong out of the others too. <paramref name="unmended"/> is the
    /// first channel as it was, and is kept in step.
    /// </summary>
    public virtual void Remix(Surface[] channels, Surface unmended)
    {
    }

    protected abstract void LoadRows(int first, int end, Scratch scratch);

    protected abstract void StoreRows(int first, int end, Scratch scratch);
}
