using System.Drawing;

namespace VideoDenoise.Live.Triggering;

/// <summary>The four tests on windows of one shape.</summary>
internal sealed class ShapeTests(Rectangle[] windows)
{
    // In sigma. Lamps and sensors drift by less.
    private const double LeastShift = 0.1;

    // As a share. Power and outliers drift by less while the estimates of sigma settle.
    private const double LeastRise = 0.4;

    // With this jump, Bennett's bound lies just above the tail of chi-squared.
    private const double PowerJump = 7;

    // Four times the share of Gaussian noise, since sigma is an estimate.
    private const double LeastOutlierShare = 2.5e-4;

    // A shift in brightness, as behind a front.
    private readonly WindowTest _shift = new(windows, isTwoSided: true);

    // The same against the whole region, which a flickering lamp does not mask.
    private readonly WindowTest _contrast = new(windows, isTwoSided: true);

    // Shifts of either sign in some of the cells, as along a thin front of any shape.
    private readonly WindowTest _power = new(windows, isTwoSided: false);

    // A cluster of outliers, as in a spark.
    private readonly WindowTest _outliers = new(windows, isTwoSided: false);

    /// <summary>
    /// How many pixels move as one, with and without what the whole region does. Demosaicing, codecs and intensifiers
    /// raise both.
    /// </summary>
    public (double Whole, double Local) Grains => (_shift.Grain, _contrast.Grain);

    /// <summary>Gives a window that has changed. <paramref name="common"/> is the region's mean z.</summary>
    public Rectangle? Add(CellScores scores, double common)
    {
        (Rectangle? shift, Rectangle? contrast) = (_shift.Add(scores.Shifts), _contrast.Add(scores.Shifts, common));
        (Rectangle? power, Rectangle? outliers) = (_power.Add(scores.Powers), _outliers.Add(scores.Outliers));
        return scores.Light is { HasTurned: true } ? outliers ?? contrast : shift ?? outliers ?? power ?? contrast;
    }

    /// <param name="grains">Those of the smallest windows.</param>
    public void EndEpoch((double Whole, double Local) grains)
    {
        // Row noise and flicker move many cells as one, and so lengthen the tails of their power and their outliers.
        (double grain, double local) = grains;
        double reach = Math.Max(grain, _shift.Grain);
        _power.EndEpoch(PowerJump * reach, 2 * grain * grain / CellScores.Pixels, LeastRise);
        _shift.EndEpoch(CellScores.Clip * grain, grain, LeastShift);
        _contrast.EndEpoch(CellScores.Clip * local, local, LeastShift);
        _outliers.EndEpoch(reach, LeastOutlierShare * grain, LeastRise);
    }

    public void Forget() => Array.ForEach([_shift, _contrast, _power, _outliers], test => test.Forget());
}
