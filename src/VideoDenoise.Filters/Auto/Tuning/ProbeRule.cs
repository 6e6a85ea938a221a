namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>When a frame is taken to have impulses. Heights are shares of the brightest sample.</summary>
internal static class ProbeRule
{
    /// <summary>
    /// Among light noise an impulse stands alone. Glints make fewer lone pixels than this in any picture.
    /// </summary>
    public const float LoneShare = 0.0005f, LoneHeight = 1 / 6f, LoneRoughness = 4.5f, LoneSpan = 3.5f;

    /// <summary>
    /// Among heavy noise and other impulses it merely lies far out, as fewer than this do of heavy noise alone.
    /// </summary>
    public const float FarShare = 0.014f, FarHeight = 1 / 4f, FarRoughness = 2.5f, FarSpan = 1.8f;

    /// <summary>Impulses go both ways. Photons and particles leave under this share on the other side.</summary>
    public const float BothWays = 0.12f;

    /// <summary>
    /// A lens puts more than this share of a point's height on the pixels beside it. An impulse puts none.
    /// </summary>
    public const float MostSpill = 0.08f;

    /// <summary>Specks that go only one way are more likely the subject, so they are allowed less.</summary>
    public const float MostOneWaySpill = 0.025f;

    /// <summary>
    /// Half of the impulses that stand out go half of the rest of the way to black or white. Skewed noise thins out far
    /// sooner.
    /// </summary>
    public const float LeastReach = 0.33f;

    /// <summary>
    /// That way is at least this many times what it takes to stand out. In a dark frame the brightest sample may be
    /// mere noise, and the rest of the way to it next to nothing.
    /// </summary>
    public const float LeastRoom = 2;

    /// <summary>
    /// Where more of the specks than this stand on nothing but black or white, they are the picture: a counting
    /// detector's photons, whatever height they are stored at.
    /// </summary>
    public const float MostBare = 0.95f;

    /// <summary>Fewer pixels than this do not tell what a burst is made of.</summary>
    public const float LeastBurst = 16;

    /// <summary>Under this many steps of the samples, a speck may be a count of photons.</summary>
    public const float LeastHeight = 12;

    /// <summary>The frames over which the counts are averaged, so that the verdict does not flicker.</summary>
    public const float Memory = 8;
}
