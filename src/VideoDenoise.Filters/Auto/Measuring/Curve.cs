using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Measuring;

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

    /// <summary>Noise is smooth in brightness, so a knot far above its neighbours had only detail to measure.</summary>
    public void CutPeaks()
    {
        const int Last = Knots - 1;
        const float AtEnd = 1.6f, Between = 1.1f;
        Power[0] = MathF.Min(Power[0], AtEnd * Power[1]);
        for (int i = 1; i < Last; i++)
        {
            Power[i] = MathF.Min(Power[i], Between * MathF.Max(Power[i - 1], Power[i + 1]));
        }

        // The lights of a dark scene do have far more shot noise than the rest.
        Power[Last] = MathF.Min(Power[Last],
            AtEnd * Power[Last - 1] * Numbers.Square(1 + Run(Last) / (MathF.Abs(Brightness[Last - 1]) + 1)));
    }

    /// <summary>How far knot <paramref name="i"/> lies from the one before.</summary>
    public float Run(int i) => MathF.Max(Brightness[i] - Brightness[i - 1], 0.01f);

    public float Slope(int i) => (Power[i] - Power[i - 1]) / Run(i);
}
