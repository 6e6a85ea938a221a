namespace VideoDenoise.Filters.Windows;

/// <summary>
/// The 16-bit fixed point in which kernels hold distances: Euclidean distance / √3 × 2^Shift. Between greys that is
/// their difference shifted, with no root to take, and a grey clip gives the same words as its RGB copy.
/// </summary>
internal readonly struct DistanceScale
{
    /// <summary>The finest scale that holds any sum of <paramref name="terms"/> distances.</summary>
    public static DistanceScale ForSums(FrameFormat format, int terms) => new(format, terms * format.MaxValue);

    /// <summary>The finest scale that holds any one distance, and <paramref name="limit"/>.</summary>
    public static DistanceScale UpTo(FrameFormat format, double limit) => new(format, limit / Math.Sqrt(3) + 1);

    private DistanceScale(FrameFormat format, double largest)
    {
        Shift = Math.Min(Math.ILogB(ushort.MaxValue / largest), 16 - format.BitDepth);
        Channels = format.ColourPlanes;
        PerSample = Math.ScaleB(1 / Math.Sqrt(3), Shift);
        Gain = (float)(PerSample / 2);
        Bias = MathF.ScaleB(0.5f, Math.Min(Shift, 0));
    }

    public int Channels { get; }

    public int Shift { get; }

    /// <summary>The word for a Euclidean distance of one, in the clip's own units.</summary>
    public double PerSample { get; }

    /// <summary>What a ring's floats are multiplied by, so that <see cref="Root"/> leaves nothing to scale.</summary>
    public float Gain { get; }

    /// <summary>Added before truncating. It puts every distance between greys well clear of a rounding step.</summary>
    public float Bias { get; }
}
