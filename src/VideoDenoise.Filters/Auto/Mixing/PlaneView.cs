using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Mixing;

/// <summary>
/// A loaded frame's channels, seen as the picture's own planes again. A mosaic must not be split yet.
/// </summary>
internal readonly unsafe struct PlaneView(Surface[] channels, FrameFormat format)
{
    /// <summary>Each plane's share in each of the opponent colours.</summary>
    public static readonly float[][] Opponents =
    [
        [Mixer.Root3, Mixer.Root2, Mixer.Root6], [Mixer.Root3, 0, -2 * Mixer.Root6],
        [Mixer.Root3, -Mixer.Root2, Mixer.Root6],
    ];

    public FrameFormat Format => format;

    /// <summary>A place outside the plane reads as its mirror image, and is not written.</summary>
    public float this[int plane, int x, int y]
    {
        get
        {
            x = Plane.Mirror(x, channels[plane].Width);
            y = Plane.Mirror(y, channels[plane].Height);
            float[] shares = Opponents[plane];
            return format.Layout == Layout.Rgb
                ? shares[0] * channels[0][x, y] + shares[1] * channels[1][x, y] + shares[2] * channels[2][x, y]
                : channels[plane][x, y];
        }

        set
        {
            if ((uint)x >= channels[plane].Width || (uint)y >= channels[plane].Height)
            {
                return;
            }

            float change = value - this[plane, x, y];
            for (int channel = 0; channel < format.ColourPlanes; channel++)
            {
                if (format.Layout == Layout.Rgb || channel == plane)
                {
                    channels[channel][x, y] += format.Layout == Layout.Rgb
                        ? Opponents[plane][channel] * change
                        : change;
                    channels[channel].MirrorSample(x, y);
                }
            }
        }
    }

    /// <summary>Eight samples of a row.</summary>
    [MethodImpl(Jit.Inline)]
    public Vector256<float> Load(int plane, int x, int y)
    {
        float[] shares = Opponents[plane];
        return format.Layout == Layout.Rgb
            ? Vector256.Load(channels[0][y] + x) * shares[0] + Vector256.Load(channels[1][y] + x) * shares[1]
                + Vector256.Load(channels[2][y] + x) * shares[2]
            : Vector256.Load(channels[plane][y] + x);
    }
}
