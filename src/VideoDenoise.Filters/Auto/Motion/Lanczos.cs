namespace VideoDenoise.Filters.Auto.Motion;

/// <summary>Six-tap interpolation. It must be sharp, because the past is moved again with every frame.</summary>
internal static unsafe class Lanczos
{
    public const int Taps = 6;
    public const int PhaseBits = 5;
    public const int Phases = 1 << PhaseBits;

    /// <summary>For each phase, the weights of the samples from two before the place to three after it.</summary>
    public static readonly float* Weights = Tabulate();

    private static float* Tabulate()
    {
        var weights =
            (float*)RuntimeHelpers.AllocateTypeAssociatedMemory(typeof(Lanczos), Phases * Taps * sizeof(float));
        for (int phase = 0; phase < Phases; phase++)
        {
            Span<float> taps = new(weights + phase * Taps, Taps);
            float sum = 0, moment = 0;
            for (int tap = 0; tap < Taps; tap++)
            {
                float distance = tap - 2 - (float)phase / Phases;
                sum += taps[tap] = Sinc(distance) * Sinc(distance / (Taps / 2));
                moment += taps[tap] * distance;
            }

            foreach (ref float tap in taps)
            {
                tap /= sum;
            }

            // As it stands the kernel moves smooth pictures a little too far or short, which would add up.
            taps[2] += moment / sum;
            taps[3] -= moment / sum;
        }

        return weights;
    }

    private static float Sinc(float x) => x == 0 ? 1 : float.SinPi(x) / (MathF.PI * x);
}
