namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>
/// Power past <paramref name="Limit"/> times what is expected counts as change, times <paramref name="Weight"/>.
/// </summary>
internal readonly record struct InnovationGate(float Limit, float Weight)
{
    /// <summary>See <see cref="FusionRule.Patience"/>.</summary>
    public InnovationGate When(float calm) =>
        this with { Limit = float.Lerp(Limit, 1 + (Limit - 1) * FusionRule.Patience, calm) };

    public float Change(float power, float expected) => Weight * MathF.Max(power - Limit * expected, 0);
}
