namespace VideoDenoise.Filters.Auto;

/// <summary>Noise power by brightness: straight lines between knots, and level beyond the ends.</summary>
internal sealed class Curve
{
    public const int Knots = 8;

    /// <summary>Rising.</summary>
    public float[] Brightness { get; } = new float[Knots];

    public float[] Power { get; } = new float[Knots];

    public float At(float brightness)
    {
        float power = Power[0];
        for (int i = 1; i < Knots; i++)
        {
            power += Slope(i) * float.ClampNative(brightness - Brightness[i - 1], 0, Run(i));
        }

        return power;
    }

    /// <summary>How far knot <paramref name="i"/> lies from the one before.</summary>
    public float Run(int i) => MathF.Max(Brightness[i] - Brightness[i - 1], 0.01f);

    public float Slope(int i) => (Power[i] - Power[i - 1]) / Run(i);
}
