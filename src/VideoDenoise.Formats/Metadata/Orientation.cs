namespace VideoDenoise.Formats.Metadata;

/// <summary>
/// How a player shows the frames: flipped top to bottom first, if at all, and then turned anticlockwise.
/// </summary>
internal readonly record struct Orientation(int Degrees, bool Flipped = false)
{
    /// <summary>From 0 to 359.</summary>
    public int Degrees { get; } = (Degrees % 360 + 360) % 360;

    /// <summary>From the code that TIFF and Exif use.</summary>
    public static Orientation FromExif(long code) => code switch
    {
        2 => new(180, Flipped: true),
        3 => new(180),
        4 => new(0, Flipped: true),
        5 => new(270, Flipped: true),
        6 => new(270),
        7 => new(90, Flipped: true),
        8 => new(90),
        _ => default,
    };
}
