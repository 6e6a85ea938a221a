namespace VideoDenoise.Filters.Auto;

/// <summary>Turns RGB into opponent colours, which being orthonormal leave the noise as it is. Other planes stay as they are.</summary>
internal abstract class Mixer : IMixer
{
    private readonly RowPass _load;
    private readonly RowPass _store;

    protected Mixer(Workspace space) => (_load, _store) = (new(space.Workers, 64, LoadRows), new(space.Workers, 64, StoreRows));

    protected Picture Picture { get; private set; }

    protected Surface[] Channels { get; private set; } = [];

    public void Load(Picture picture, Surface[] channels)
    {
        (Picture, Channels) = (picture, channels);
        _load.Run(channels[0].Height);
    }

    public void Store(Surface[] channels, Picture picture)
    {
        (Picture, Channels) = (picture, channels);
        _store.Run(channels[0].Height);
    }

    /// <summary>The row of a plane that goes with a row of the first.</summary>
    protected int RowOf(int plane, int y) => (int)((long)y * Channels[plane].Height / Channels[0].Height);

    protected abstract void LoadRows(int first, int end, Scratch scratch);

    protected abstract void StoreRows(int first, int end, Scratch scratch);
}
