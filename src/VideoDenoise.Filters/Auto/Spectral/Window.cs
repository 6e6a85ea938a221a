using VideoDenoise.Filters.Auto.Blocks;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>One channel of some frames of one scene, as boxes of one kind see it.</summary>
internal sealed unsafe class Window(BoxKind kind, Arena memory)
{
    private const int Pitch = BoxBasis.Pitch;

    public BoxKind Kind => kind;

    public BoxBasis Basis { get; } = new(kind.Side, memory);

    public Timeline Time { get; } = new(kind.Length);

    /// <summary>From one box to the next.</summary>
    public int Step { get; private set; }

    public Sheet[] Noisy { get; } = new Sheet[kind.Length];

    /// <summary>The estimates so far.</summary>
    public Sheet[] Pilots { get; } = new Sheet[kind.Length];

    /// <summary>Boxes that need no pilot improve on those in place.</summary>
    public Sheet[] Targets { get; } = new Sheet[kind.Length];

    public ReadOnlySurface[] Noise { get; } = new ReadOnlySurface[kind.Length];

    /// <summary>
    /// The noise's level over its power in each wave: a row for each frequency down, in which each frequency across
    /// has two waves, one for each slant. One more row has two such waves for the mean.
    /// </summary>
    public float* Clarity { get; } = memory.Take(BoxBasis.Area / 2 + Pitch);

    /// <summary>For each wave, how far its limit falls at a frequency at which the box's mean swings.</summary>
    public float* Relief { get; } = memory.Take(BoxBasis.Area / 2 + Pitch);

    /// <summary>For each bin, the error of a wave that is kept there.</summary>
    public float[] Parts { get; } = new float[kind.Length + 1];

    /// <summary>For each bin, one over the power that noise of level one leaves there.</summary>
    public float[] BinClarity { get; } = new float[kind.Length + 1];

    /// <summary><see cref="Time"/> has been set for the frames.</summary>
    public void Show(ReadOnlySpan<HeldFrame> frames, int channel)
    {
        Step = channel == 0 ? kind.Step : kind.ColourStep;
        for (int t = 0; t < frames.Length; t++)
        {
            HeldChannel held = frames[t].Channels[channel];
            (Noisy[t], Pilots[t], Noise[t]) = (held.Noisy, held.First, held.Noise);
            Targets[t] = kind.HasPilot ? held.BeginSecond() : held.First;
        }

        // Early in a scene the measure of the noise is still settling.
        HeldChannel settled = frames[(Time.Middle + frames.Length) / 2].Channels[channel];
        SetClarity(settled.Spectrum);
        for (int bin = 0; bin < Time.Length; bin++)
        {
            (Parts[bin], BinClarity[bin]) = (Time.Part[bin] * kind.ChangeError, Time.Clarity[bin]);
        }

        float inMean = Time.Part[Time.Length] + settled.Frozen;
        (Parts[Time.Length], BinClarity[Time.Length]) = (inMean * kind.StillError, 1 / inMean);
    }

    /// <summary>The weight of a box with this much error, summed over its waves.</summary>
    public float TrustOf(float kept)
    {
        float area = kind.Side * kind.Side;
        return WindowRule.Trust(kind.LeastError + 2 * kept / area) * 4 * Step * Step / area;
    }

    private void SetClarity(float[] spectrum)
    {
        int side = kind.Side;
        for (int v = 0; v < side / 2; v++)
        {
            for (int u = 0; u < side; u++)
            {
                float power = PowerAt(spectrum, (u / 2 + 0.5f) * Pitch / side, (v + 0.5f) * Pitch / side);
                Clarity[v * Pitch + u] = 1 / (power * (v + u / 2 == 0 ? 1 - BoxBasis.NoiseOfMean : 1));
            }
        }

        Relief[0] = Relief[1] = Relief[side / 2 * Pitch] = Relief[side / 2 * Pitch + 1] =
            kind.Limit - WindowRule.SwingLimit;
        Clarity[side / 2 * Pitch] = Clarity[side / 2 * Pitch + 1] = 1 / (spectrum[0] * BoxBasis.NoiseOfMean);
    }

    /// <summary>Between the frequencies of the DCT.</summary>
    private static float PowerAt(float[] spectrum, float u, float v)
    {
        float Row(int row) => float.Lerp(At(row, (int)u), At(row, (int)u + 1), u % 1);
        float At(int row, int column) =>
            spectrum[Math.Min(row, Block.Size - 1) * Block.Size + Math.Min(column, Block.Size - 1)];
        return float.Lerp(Row((int)v), Row((int)v + 1), v % 1);
    }
}
