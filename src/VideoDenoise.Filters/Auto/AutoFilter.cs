namespace VideoDenoise.Filters.Auto;

internal enum Preset { Fast, Balanced, Best }

/// <summary>The filter that needs no tuning. Only its settings exist so far: frames pass unchanged.</summary>
internal sealed class AutoFilter : IFilter
{
    private static readonly Parameter<Preset> PresetParameter = Parameter.Choice("preset", Preset.Balanced, "Speed against quality.");
    private static readonly Parameter<double> Strength = Parameter.Number("strength", 1, 0, 4, "Scales the measured noise.");

    public static FilterDefinition Definition { get; } =
        new("auto", "Not written yet.", [PresetParameter, Strength], (_, _) => new AutoFilter()) { TakesAnyLayout = true };

    public void Apply(Picture input, Picture output, ReadOnlySpan<Picture> ahead) => input.CopyTo(output);

    public void Dispose()
    {
    }
}
