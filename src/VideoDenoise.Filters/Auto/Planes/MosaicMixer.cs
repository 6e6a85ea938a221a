namespace VideoDenoise.Filters.Auto;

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
    private Surface[] _channels = [];
    private Surface _brightness;
    private float _amount;

    public MosaicMixer(Workspace space, IMixer planes, ICarriers carriers)
    {
        (_planes, _carriers) = (planes, carriers);
        _extract = RowPass.Each(space.Workers, 32, (row, scratch) => carriers.Extract(_channels, row, scratch));
        _modulate = RowPass.Each(space.Workers, 64,
            (y, scratch) =>
                carriers.Modulate(_channels, _amount, _brightness[y], y, scratch.Take<float>(2 * _brightness.Stride)));
    }

    public void Load(Picture picture, Surface[] channels)
    {
        _planes.Load(picture, _channels = channels);
        Split();
    }

    public void StoreInto(Picture picture, Surface[] spare) => _planes.StoreInto(picture, _channels = spare);

    public void Store(int channel, int y, float* row, float* work)
    {
        if (channel > 0)
        {
            _channels[channel].SetRow(y, row);
            _channels[channel].Mirror(y, y + 1, reach: 1);
        }
        else
        {
            _carriers.Modulate(_channels, 1 / Gain, row, y, work);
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

        (_brightness, _amount) = (brightness, sign / Gain);
        _modulate.Run(brightness.Height);
        brightness.Mirror(0, brightness.Height);
    }
}

/// <summary>The kernels behind <see cref="MosaicMixer"/>.</summary>
internal unsafe interface ICarriers
{
    /// <summary>
    /// Fills a row of each colour from the mosaic in the first channel: its low pass, after multiplying by the carrier.
    /// </summary>
    void Extract(Surface[] channels, int row, Scratch scratch);

    /// <summary>
    /// Enlarges the colours bilinearly, and adds them to row <paramref name="y"/> of the brightness on their carriers.
    /// </summary>
    void Modulate(Surface[] channels, float amount, float* row, int y, float* work);
}
