using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Mixing;

/// <summary>
/// A mosaic is brightness at full size, plus smooth colour on three carriers whose sign flips with each column, each
/// row, and both. This takes the colours out at half the size and leaves the rest as brightness, so adding them back
/// gives the mosaic exactly. Unlike the four colour planes, which alias, these channels can be moved by any distance.
/// </summary>
internal sealed unsafe class MosaicMixer : IMixer
{
    /// <summary>Makes the low pass 1 5 10 10 5 1, both ways, leave white noise as strong as it was.</summary>
    public const float TapScale = 1 / 252f;

    private const float Gain = 32 * 32 * TapScale;

    private readonly IMixer _planes;
    private readonly ICarriers _carriers;
    private readonly RowPass _extract, _modulate;
    private readonly Surface[] _waiting;
    private Surface[] _channels = [];
    private Surface _brightness;
    private float _amount;

    public MosaicMixer(Workspace space, IMixer planes, ICarriers carriers)
    {
        _planes = planes;
        _carriers = carriers;
        _waiting = space.NewFrame();
        _extract =  RowPass.Each(space.Workers, 32, (row, scratch) => carriers.Extract(_channels, row, scratch));
        _modulate = RowPass.Each(space.Workers, 64,
            (y, scratch) =>
                carriers.Modulate(_channels, _amount, _brightness[y], y, scratch.Take<float>(2 * _brightness.Stride)));
    }

    public void Load(Picture picture, Surface[] channels)
    {
        _channels = channels;
        _planes.Load(picture, channels);
        Split();
    }

    public void StoreInto(Picture picture) => _planes.StoreInto(picture);

    public void Store(int channel, int y, float* row, float* work)
    {
        if (channel > 0)
        {
            _waiting[channel].SetRow(y, row);
            _waiting[channel].Mirror(y, y + 1, reach: 1);
        }
        else
        {
            _carriers.Modulate(_waiting, 1 / Gain, row, y, work);
            _planes.Store(0, y, row, work);
        }
    }

    public void Remix(Surface[] channels, Surface unmended)
    {
        _channels = channels;
        Modulate(unmended, 1);
        Modulate(channels[0], 1);
        Split();
        Modulate(unmended, -1);
    }

    private void Split()
    {
        _extract.Run(_channels[1].Height);
        Modulate(_channels[0], -1);
    }

    private void Modulate(Surface brightness, float sign)
    {
        foreach (Surface colour in _channels.AsSpan(1))
        {
            colour.Mirror(0, colour.Height);
        }

        _brightness = brightness;
        _amount = sign / Gain;
        _modulate.Run(brightness.Height);
        brightness.Mirror(0, brightness.Height);
    }
}
