using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>
/// One channel's noise. A DCT coefficient's power is the curve at its block's brightness, times the spectrum.
/// </summary>
internal sealed class NoiseProfile
{
    /// <summary>Well under the noise of rounding, so that clean frames pass as they are.</summary>
    public const float LeastPower = 0.02f;

    /// <summary>
    /// Each knot stands for the blocks between two of these ranks of brightness. The ends, where noise changes fastest,
    /// are finer.
    /// </summary>
    public static readonly float[] Ranks = [0, 0.05f, 0.15f, 0.3f, 0.5f, 0.7f, 0.85f, 0.95f, 1];

    public NoiseProfile() => Clear();

    public Curve Curve { get; } = new();

    /// <summary>Its mean is one.</summary>
    public float[] Spectrum { get; } = new float[Block.Area];

    /// <summary>How many times wider than a Gaussian's the limits must be, for the noise's heavy tails.</summary>
    public float Tails { get; set; }

    /// <summary>How many times more the core must be told, for a codec's noise that is slower than two frames or coarser than a block.</summary>
    public float Unseen { get; set; }

    /// <summary>From 0 to 1: how surely the change between frames was mostly a subject's.</summary>
    public float Doubt { get; set; }

    /// <summary>The power of further noise that no averaging removes, as a share of this.</summary>
    public float Frozen { get; set; }

    /// <summary>The mean over the picture.</summary>
    public float Power
    {
        get
        {
            float power = 0;
            for (int knot = 0; knot < Curve.Knots; knot++)
            {
                power += (Ranks[knot + 1] - Ranks[knot]) * Curve.Power[knot];
            }

            return power;
        }
    }

    public void Clear()
    {
        Curve.Power.AsSpan().Fill(LeastPower);
        Spectrum.AsSpan().Fill(1);
        Tails = Unseen = 1;
        Frozen = Doubt = 0;
    }

    /// <summary>Brings the spectrum's mean back to one, without changing any coefficient's power.</summary>
    public void Normalise()
    {
        float mean = NoiseCharacter.Mean(Spectrum, ~0ul);
        for (int k = 0; k < Block.Area; k++)
        {
            Spectrum[k] /= mean;
        }

        Scale(mean);
    }

    public void Scale(float factor)
    {
        for (int knot = 0; knot < Curve.Knots; knot++)
        {
            Curve.Power[knot] = MathF.Max(Curve.Power[knot] * factor, LeastPower);
        }
    }

    /// <summary>
    /// How many of <paramref name="latest"/>'s knots have more than <paramref name="factor"/> times the power here.
    /// </summary>
    public int CountAbove(NoiseProfile latest, float factor)
    {
        int count = 0;
        for (int knot = 0; knot < Curve.Knots; knot++)
        {
            count += latest.Curve.Power[knot] > factor * Curve.At(latest.Curve.Brightness[knot]) ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// Moves a share of the way to <paramref name="latest"/>, and takes over its knots. None counts as more than
    /// <paramref name="mostRise"/> times what it was.
    /// </summary>
    public void Approach(NoiseProfile latest, float curveShare, float spectrumShare,
        float mostRise = float.PositiveInfinity)
    {
        Span<float> powers = stackalloc float[Curve.Knots];
        for (int knot = 0; knot < Curve.Knots; knot++)
        {
            float before = MathF.Max(Curve.At(latest.Curve.Brightness[knot]), LeastPower);
            powers[knot] = float.Lerp(before, MathF.Min(latest.Curve.Power[knot], mostRise * before), curveShare);
        }

        powers.CopyTo(Curve.Power);
        Tails = latest.Tails;
        Unseen = float.Lerp(Unseen, latest.Unseen, curveShare);
        Doubt = latest.Doubt;
        Frozen = latest.Frozen;
        latest.Curve.Brightness.CopyTo(Curve.Brightness, 0);
        for (int k = 0; k < Block.Area; k++)
        {
            Spectrum[k] = float.Lerp(Spectrum[k], latest.Spectrum[k], spectrumShare);
        }
    }
}
