namespace VideoDenoise.Filters.Auto.Tuning;

/// <summary>
/// Power past <paramref name="Limit"/> times what is expected counts as change, times <paramref name="Weight"/>.
/// </summary>
internal readonly record struct InnovationGate(float Limit, float Weight)
{
    public float Change(float power, float expected) => Weight * MathF.Max(power - Limit * expected, 0);
}
