namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>The limits of <see cref="FusionRule"/> for one frame.</summary>
/// <param name="calm">From 0 to 1: how far the scene stands still, and is watched for change that lasts.</param>
internal readonly struct Gates(float calm)
{
    public float Drift { get; } = float.Lerp(FusionRule.Drift, FusionRule.CalmDrift, calm);

    /// <summary>The most of the past's variance that the limits allow for.</summary>
    public float MostExpected { get; } = float.Lerp(1, FusionRule.CalmExpected, calm);

    public InnovationGate Block { get; } = FusionRule.Block.When(calm);

    public InnovationGate Band { get; } = FusionRule.Band.When(calm);

    public InnovationGate Coefficient { get; } = FusionRule.Coefficient.When(calm);

    public InnovationGate Mean { get; } = FusionRule.Mean.When(calm);

    public InnovationGate Cells { get; } = FusionRule.Cells.When(calm);

    public InnovationGate Cell { get; } = FusionRule.Cell.When(calm);
}
