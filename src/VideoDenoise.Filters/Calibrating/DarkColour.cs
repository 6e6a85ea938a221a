using static VideoDenoise.Filters.Calibrating.FloatPicture;

namespace VideoDenoise.Filters.Calibrating;

/// <summary>What dark frames show of one colour.</summary>
internal sealed class DarkColour
{
    // A hot pixel's offset exceeds each of these: so many spreads of the offsets, read noises, errors of its own mean
    // (which one cosmic ray never does), and counts.
    private const float Spreads = 6, ReadNoises = 5, OwnErrors = 6, Counts = 2;

    // A normal deviation over the median of the absolute values.
    private const float DeviationPerMedian = 1.4826f;

    private readonly ColourGrid _mean;

    public DarkColour(FrameAverage dark, int colour)
    {
        ColourGrid mean = _mean = dark.Mean.Colours[colour], variance = dark.Variance.Colours[colour];
        float spread = DeviationPerMedian * mean.Median((x, y) => MathF.Abs(mean[x, y] - Surroundings(x, y)));
        float least = MathF.Max(Spreads * spread, ReadNoises * MathF.Sqrt(variance.Median((x, y) => variance[x, y])));
        least = dark.Format.SampleType == SampleType.Float ? least : MathF.Max(least, Counts);

        double levels = 0, variances = 0;
        int sound = 0;
        for (int y = 0; y < mean.Height; y++)
        {
            for (int x = 0; x < mean.Width; x++)
            {
                float rise = Prominence(x, y);
                if (rise > least && rise > OwnErrors * MathF.Sqrt(variance[x, y] / dark.Frames))
                {
                    (int column, int row) = mean.Place(x, y);
                    HotPixels.Add(new(mean.Plane, column, row));
                }
                else if (float.IsFinite(mean[x, y]))
                {
                    levels += mean[x, y];
                    variances += variance[x, y];
                    sound++;
                }
            }
        }

        Black = (float)(levels / Math.Max(sound, 1));
        Variance = variances / Math.Max(sound, 1);
    }

    public int Plane => _mean.Plane;

    /// <summary>The mean level, without the hot pixels.</summary>
    public float Black { get; }

    /// <summary>The variance from frame to frame, without the hot pixels.</summary>
    public double Variance { get; }

    public List<HotPixel> HotPixels { get; } = [];

    private float Surroundings(int x, int y)
    {
        (float left, float right, float up, float down) = Neighbours(x, y);
        return (left + right + up + down) / 4;
    }

    // It must stand out both across and down, which a column does not. One side is enough, so two may touch.
    private float Prominence(int x, int y)
    {
        (float left, float right, float up, float down) = Neighbours(x, y);
        float above = _mean[x, y] - MathF.Max(MathF.Min(left, right), MathF.Min(up, down));
        float below = MathF.Min(MathF.Max(left, right), MathF.Max(up, down)) - _mean[x, y];
        return MathF.Max(above, below);
    }

    private (float Left, float Right, float Up, float Down) Neighbours(int x, int y) => (
        _mean[Beside(x, -1, _mean.Width), y], _mean[Beside(x, 1, _mean.Width), y],
        _mean[x, Beside(y, -1, _mean.Height)], _mean[x, Beside(y, 1, _mean.Height)]);

    // At an edge, the second on the other side stands in.
    private static int Beside(int index, int side, int length) =>
        (uint)(index + side) < (uint)length ? index + side : Math.Clamp(index - 2 * side, 0, length - 1);
}
