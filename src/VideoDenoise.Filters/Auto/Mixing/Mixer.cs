using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Mixing;

/// <summary>
/// Turns RGB into opponent colours, which being orthonormal leave the noise as it is. Other planes stay as they are.
/// </summary>
internal abstract unsafe class Mixer(Workspace space) : IMixer
{
    /// <summary>Where finished colours wait for their brightness.</summary>
    protected Surface[] Waiting { get; } = space.Format.Layout == Layout.Rgb ? space.NewFrame() : [];

    protected Picture Picture { get; private set; }

    protected Surface[] Channels { get; private set; } = [];

    public void Load(Picture picture, Surface[] channels)
    {
        Picture = picture;
        Channels = channels;
        space.Workers.Run(channels[0].Height, 64, this, static (self, rows) => self.LoadRows(rows.First, rows.End));
    }

    public void StoreInto(Picture picture) => Picture = picture;

    public void Store(int channel, int y, float* row, float* work)
    {
        if (Picture.Format.Layout != Layout.Rgb)
        {
            StoreRow(channel, y, row);
        }
        else if (channel > 0)
        {
            Waiting[channel].SetRow(y, row);
        }
        else
        {
            StoreRgb(y, row);
        }
    }

    /// <summary>The row of a plane that goes with a row of the first.</summary>
    protected int RowOf(int plane, int y) => (int)((long)y * Channels[plane].Height / Channels[0].Height);

    protected abstract void LoadRows(int first, int end);

    /// <summary>Clamps and rounds.</summary>
    protected abstract void StoreRow(int plane, int y, float* row);

    /// <summary>Stores all three planes, from the colours that wait in <see cref="Waiting"/>.</summary>
    protected abstract void StoreRgb(int y, float* brightness);
}
