namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>A <see cref="Surface"/> as a stage that only reads it is given it.</summary>
internal readonly unsafe struct ReadOnlySurface(float* origin, int width, int height, nint stride)
{
    public int Width => width;

    public int Height => height;

    /// <summary>In floats.</summary>
    public nint Stride => stride;

    /// <summary>A row, to load vectors from.</summary>
    public float* this[int y] => origin + y * stride;

    public float this[int x, int y] => origin[y * stride + x];

    [MethodImpl(Jit.Inline)]
    public static implicit operator ReadOnlySurface(Surface surface) =>
        new(surface[0], surface.Width, surface.Height, surface.Stride);
}

/// <summary>A frame's channels, as a stage that only reads them is given them.</summary>
internal readonly struct ReadOnlyFrame(Surface[] channels)
{
    public int Length => channels.Length;

    public ReadOnlySurface this[int channel] => channels[channel];

    public static implicit operator ReadOnlyFrame(Surface[] channels) => new(channels);
}
