using static VideoDenoise.Filters.Calibrating.FloatPicture;

namespace VideoDenoise.Filters.Calibrating;

/// <summary>
/// Tells a picture from a sensor's own pattern. Pixels that are diagonal neighbours share no row, column or noise, so
/// what they have in common is a picture, or a glow. A glow is smooth: pixels far apart share it too.
/// </summary>
internal static class SceneFinder
{
    private const int Far = 12;

    // Over the noise's variance: the least detail that counts, and the least smooth shading.
    private const double LeastDetail = 0.25, LeastShading = 16;

    // Detail must exceed so many errors of its own estimate.
    private const double LeastErrors = 5;

    /// <param name="dark">The frames.</param>
    /// <param name="colour">Which of their colours to look at.</param>
    /// <param name="variance">Its variance from frame to frame; 0 where that is not known.</param>
    public static bool Finds(FrameAverage dark, int colour, double variance)
    {
        // Demosaiced pixels share noise with their neighbours.
        int near = dark.Format.Layout is Layout.Rgb or Layout.Yuv ? 2 : 1;
        ColourGrid grid = dark.First.Colours[colour];
        int far = Math.Min(Far, Math.Min(grid.Width, grid.Height) / 2);
        if (far <= near)
        {
            return false;
        }

        // What moves is blurred out of the mean, and inflates the variance. What is faint is lost in one frame.
        Powers first = Measure(grid, near, far), mean = Measure(dark.Mean.Colours[colour], near, far);
        double noise = variance > 0 ? Math.Min(variance, first.Own) : first.Own;
        return new[] { first, mean }.Any(powers =>
            powers.Detail > LeastDetail * noise + LeastErrors * powers.Own * Math.Sqrt(2.0 / grid.Count)
            || powers.Shading > LeastShading * Math.Max(noise, powers.Own));
    }

    private static Powers Measure(ColourGrid grid, int near, int far)
    {
        float level = grid.Median((x, y) => grid[x, y]);
        float Level(int x, int y) => float.IsFinite(grid[x, y]) ? grid[x, y] - level : 0;
        double mean = grid.Mean((x, y) => Level(x, y));
        double shading = Covariance(grid, (x, y) => Level(x, y) - mean, near);

        // Columns that share a converter have one offset, and so do some rows.
        double[] columns = new double[grid.Width], rows = new double[grid.Height];
        for (int y = 0; y < grid.Height; y++)
        {
            for (int x = 0; x < grid.Width; x++)
            {
                columns[x] += Level(x, y) / grid.Height;
                rows[y] += Level(x, y) / grid.Width;
            }
        }

        double Rest(int x, int y) => Level(x, y) - columns[x] - rows[y] + mean;
        double shared = Covariance(grid, Rest, near);
        return new(Covariance(grid, Rest, 0) - shared, shared - Covariance(grid, Rest, far), shading);
    }

    // Some hundred rows tell as much as all.
    private static double Covariance(ColourGrid grid, Func<int, int, double> value, int lag)
    {
        const int EnoughRows = 256;
        double sum = 0;
        long count = 0;
        for (int y = lag; y < grid.Height; y += 1 + grid.Height / (2 * EnoughRows))
        {
            for (int x = lag; x < grid.Width; x++, count++)
            {
                sum += value(x, y) * value(x - lag, y - lag);
            }
        }

        return sum / count;
    }

    /// <summary>The variance that is a pixel's alone, that only near pixels share, and that any share.</summary>
    private readonly record struct Powers(double Own, double Detail, double Shading);
}
