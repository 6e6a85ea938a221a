using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Auto.Tuning;

namespace VideoDenoise.Filters.Auto.Measuring;

/// <summary>White noise of variance <c>Deviation² + Gain (level - Black)</c>, all in the samples' own counts.</summary>
internal sealed record KnownNoise(double Deviation, double Gain, double Black)
{
    // Of white noise's power, what a mosaic's brightness keeps once its colours are taken out.
    private const float InAMosaic = 0.66f;

    // Of the difference of two frames, at one electron. Counted photons give a third of what multiplied ones do.
    private const double MultipliedKurtosis = 1.5;

    /// <summary>
    /// Takes from <paramref name="measured"/> only the brightnesses that the picture has and, in a mosaic, how its
    /// split has coloured the noise. It takes heavy tails as far as so few photons could have them.
    /// </summary>
    public void Describe(NoiseProfile target, NoiseProfile measured, Workspace space, int channel)
    {
        Layout layout = space.Format.Layout;
        double unit = space.Units.ToDeviation(1), share = layout == Layout.Bayer && channel == 0 ? InAMosaic : 1;
        double kurtosis = 0;
        for (int knot = 0; knot < Curve.Knots; knot++)
        {
            float brightness = target.Curve.Brightness[knot] = measured.Curve.Brightness[knot];
            double level = space.Units.ToLevel(layout == Layout.Rgb ? brightness / MathF.Sqrt(3) : brightness);
            double variance = Deviation * Deviation + Gain * Math.Max(level - Black, 0);
            target.Curve.Power[knot] = (float)Math.Clamp(share * variance / (unit * unit), NoiseProfile.LeastPower, 1e16);
            kurtosis += MultipliedKurtosis * Gain * Gain * (variance - Deviation * Deviation) / (variance * variance + 1e-30) / Curve.Knots;
        }

        target.Tails = (float)Math.Min(measured.Tails, 1 + NoiseRule.TailWeight * Math.Max(kurtosis - NoiseRule.ChanceKurtosis, 0));
        if (layout == Layout.Bayer)
        {
            measured.Spectrum.CopyTo(target.Spectrum, 0);
        }
    }
}
