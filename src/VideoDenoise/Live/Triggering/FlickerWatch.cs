using System.Drawing;

namespace VideoDenoise.Live.Triggering;

/// <summary>
/// Tells whether the light is unsteady. Only then is it tracked, since a <see cref="LightTracker"/> also follows a part
/// of each faint front.
/// </summary>
internal sealed class FlickerWatch(int across, int down)
{
    // In frames.
    private const int RoughFrames = 3, FewestFrames = 6, Memory = 96;

    // In standard deviations. Both lie well below what fires the trigger.
    private const double WholeLimit = 4, QuarterLimit = 2.5;

    // The whole region, and its four quarters.
    private readonly Rectangle[] _parts =
    [
        new(0, 0, across, down),
        .. Enumerable.Range(0, 4).Select(i => new Rectangle(i % 2 * (across / 2), i / 2 * (down / 2), across / 2, down / 2)),
    ];

    private readonly (double Last, double Variance)[] _sums = new (double, double)[5];

    /// <summary>While the noise is learnt any trend counts. Later it must be in every quarter, as no young front is.</summary>
    public bool Sees(CellScores scores, long age, bool isLearning)
    {
        (double whole, int votes) = (Deviation(0, scores, age), 0);
        for (int quarter = 1; quarter <= 4; quarter++)
        {
            votes += Deviation(quarter, scores, age) * double.CopySign(1, whole) > QuarterLimit ? 1 : 0;
        }

        return age >= FewestFrames && (votes == 4 || (isLearning && Math.Abs(whole) > WholeLimit));
    }

    // The steps from frame to frame give the noise, whatever the trend.
    private double Deviation(int part, CellScores scores, long age)
    {
        (double sum, (double last, double variance)) = (scores.Differences.Sum(_parts[part]), _sums[part]);
        variance = age <= RoughFrames ? 0 : double.Lerp(variance, (sum - last) * (sum - last) / 2, 1.0 / Math.Min(age - RoughFrames, Memory));
        _sums[part] = (sum, variance);
        double ifWhite = scores.Energy * _parts[part].Width * _parts[part].Height / (across * down);
        return sum == 0 ? 0 : sum / Math.Sqrt(Math.Max(variance, ifWhite));
    }
}
