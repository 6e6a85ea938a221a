namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// How the window stores samples: a stored value v stands for <c>Least + v * Step</c>. To save memory it is a 16-bit
/// word wherever that is exact enough.
/// </summary>
internal readonly record struct SampleCode(bool IsFloat, float Least, float Step)
{
    // Rounding to this share of a level adds no noise to speak of.
    private const float CoarsestStep = 1f / 8;

    public int Bytes => IsFloat ? sizeof(float) : sizeof(ushort);

    /// <summary>Mixed colours reach further than the samples do, and to both sides of zero.</summary>
    public static SampleCode For(FrameFormat format)
    {
        float levels = 1L << format.BitDepth;
        (float least, float span) =
            format.Layout switch { Layout.Rgb => (-1, 4), Layout.Bayer => (-4, 8), _ => (-0.5f, 2) };
        float step = span * levels / (ushort.MaxValue + 1);
        return format.FitsUInt16 && step <= CoarsestStep ? new(false, least * levels, step) : new(true, 0, 1);
    }
}
