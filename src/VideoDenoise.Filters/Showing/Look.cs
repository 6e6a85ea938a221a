namespace VideoDenoise.Filters.Showing;

/// <summary>How samples become shades: balanced, then stretched between the levels, then bent by the gamma.</summary>
internal sealed record Look(Levels Levels)
{
    /// <summary>A shade from 0 to 1 is raised to the power of 1 over this.</summary>
    public double Gamma { get; init; } = 1;

    public ColourBalance Balance { get; init; } = ColourBalance.None;

    /// <summary>
    /// The samples of no light, which the gains leave alone, and of saturation. Balanced samples are cut off there, or
    /// burnt-out highlights would take the gains' colour.
    /// </summary>
    public Levels Sensor { get; init; } = new(0, double.PositiveInfinity);
}
