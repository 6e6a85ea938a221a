namespace VideoDenoise.Formats.Keeping;

/// <summary>How a player shows the frames: flipped top to bottom first, if at all, and then turned anticlockwise.</summary>
internal readonly record struct Orientation(int Degrees, bool Flipped = false)
{
    /// <summary>From 0 to 359.</summary>
    public int Degrees { get; } = (Degrees % 360 + 360) % 360;
}
