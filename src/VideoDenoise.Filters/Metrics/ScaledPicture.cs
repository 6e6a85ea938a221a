namespace VideoDenoise.Filters.Metrics;

/// <summary>
/// A picture whose samples count as <paramref name="Gain"/> times their value, so that two depths can meet.
/// </summary>
internal readonly record struct ScaledPicture(Picture Picture, double Gain = 1)
{
    /// <summary>Fills the start of <paramref name="target"/> with a row.</summary>
    [MethodImpl(Jit.Hot)]
    public void Read(int plane, int y, Span<double> target)
    {
        Plane samples = Picture[plane];
        if (Picture.Format.BitDepth > 8)
        {
            Scale<ushort>(samples.Row<ushort>(y), Gain, target);
        }
        else
        {
            Scale<byte>(samples.Row<byte>(y), Gain, target);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Scale<T>(ReadOnlySpan<T> samples, double gain, Span<double> target)
        where T : System.Numerics.INumberBase<T>
    {
        for (int x = 0; x < samples.Length; x++)
        {
            target[x] = gain * int.CreateTruncating(samples[x]);
        }
    }
}
