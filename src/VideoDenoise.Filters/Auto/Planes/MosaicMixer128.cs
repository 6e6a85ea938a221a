using static VideoDenoise.Filters.Auto.Lanes128;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// A mosaic is brightness at full size, plus smooth colour on three carriers whose sign flips with each column, each
/// row, and both. This takes the colours out at half the size and leaves the rest as brightness, so adding them back
/// gives the mosaic exactly. Unlike the four colour planes, which alias, these channels can be moved by any distance.
/// </summary>
internal sealed unsafe class MosaicMixer128 : Mixer128
{
    // The binomial low pass 1 5 10 10 5 1 in both directions, scaled to leave white noise as strong as it was.
    private const float Gain = 32 * 32 / 252f, Scale = 1 / 252f;

    private readonly RowPass _extract, _modulate;
    private Surface[] _channels = [];
    private Surface _brightness;
    private float _amount;

    public MosaicMixer128(Workspace space) : base(space) => (_extract, _modulate) = (new(space.Workers, 32, ExtractRows), new(space.Workers, 64, ModulateRows));

    public override void Load(Picture picture, Surface[] channels)
    {
        base.Load(picture, _channels = channels);
        Split();
    }

    public override void Store(Surface[] channels, Picture picture)
    {
        _channels = channels;
        Modulate(channels[0], 1);
        base.Store(channels, picture);
    }

    public override void Remix(Surface[] channels, Surface unmended)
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

    [MethodImpl(Jit.Hot)]
    private void ExtractRows(int first, int end, Scratch scratch)
    {
        Surface mosaic = _channels[0];
        nint stride = mosaic.Stride;
        float* steady = scratch.Take<float>(2 * stride) + Lanes, flipped = steady + stride;
        for (int y = first; y < end; y++)
        {
            for (nint x = -2; x < mosaic.Width + 4; x += Lanes)
            {
                float* at = mosaic[2 * y] + x;
                Vector128<float> even = Taps(Vector128.Load(at - 2 * stride), Vector128.Load(at), Vector128.Load(at + 2 * stride));
                Vector128<float> odd = Taps(Vector128.Load(at + 3 * stride), Vector128.Load(at + stride), Vector128.Load(at - stride));
                ((even + odd) * Scale).Store(steady + x);
                ((even - odd) * Scale).Store(flipped + x);
            }

            float* byColumn = _channels[1][y], byRow = _channels[2][y], byBoth = _channels[3][y];
            for (nint x = 0; 2 * x < mosaic.Width; x += Lanes)
            {
                (Vector128<float> even, Vector128<float> odd) = Across(steady + 2 * x);
                (even - odd).Store(byColumn + x);
                (even, odd) = Across(flipped + 2 * x);
                (even + odd).Store(byRow + x);
                (even - odd).Store(byBoth + x);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Taps(Vector128<float> outer, Vector128<float> inner, Vector128<float> between) => outer + inner * 10 + between * 5;

    [MethodImpl(Jit.Inline)]
    private static (Vector128<float> Even, Vector128<float> Odd) Across(float* at)
    {
        (Vector128<float> Even, Vector128<float> Odd) left = Deinterleave(at - 2), own = Deinterleave(at), right = Deinterleave(at + 2);
        return (Taps(left.Even, own.Even, right.Even), Taps(right.Odd, own.Odd, left.Odd));
    }

    /// <summary>Enlarges the colours bilinearly, and adds them to the brightness on their carriers.</summary>
    [MethodImpl(Jit.Hot)]
    private void ModulateRows(int first, int end, Scratch scratch)
    {
        nint width = _channels[1].Width, stride = _channels[1].Stride;
        float* evens = scratch.Take<float>(2 * stride) + Lanes, odds = evens + stride;
        for (int y = first; y < end; y++)
        {
            float* byColumn = _channels[1][y / 2], byRow = _channels[2][y / 2], byBoth = _channels[3][y / 2], row = _brightness[y];
            (nint far, float sign) = y % 2 == 0 ? (-stride, 1) : (stride, -1);
            for (nint x = -1; x <= width; x += Lanes)
            {
                Vector128<float> steady = Lean(byRow + x, far) * sign, flipped = Lean(byColumn + x, far) + Lean(byBoth + x, far) * sign;
                ((steady + flipped) * _amount).Store(evens + x);
                ((steady - flipped) * _amount).Store(odds + x);
            }

            for (nint x = 0; x < width; x += Lanes)
            {
                (Vector128<float> even, Vector128<float> odd) = Deinterleave(row + 2 * x);
                Interleave(even + Lean(evens + x, -1), odd + Lean(odds + x, 1), row + 2 * x);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Lean(float* near, nint far) => Vector128.Load(near) * 0.75f + Vector128.Load(near + far) * 0.25f;
}
