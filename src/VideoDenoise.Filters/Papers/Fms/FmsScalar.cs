using VideoDenoise.Filters.Windows;

namespace VideoDenoise.Filters.Papers.Fms;

/// <summary>The definition of <c>fms</c>.</summary>
internal static class FmsScalar
{
    public static void Apply(Picture input, Picture output, FmsSettings settings)
    {
        FrameFormat format = input.Format;
        Grid<double> Samples(int plane) => new(format.Width, format.Height, (x, y) => input.Get(plane, x, y));
        Grid<double>[] channels =
            [.. Enumerable.Range(0, format.ColourPlanes).Select(i => Restore(Samples(i), format.Level(), settings))];
        output.Fill((x, y) => Pixels.PerChannel(channel => channels[channel % channels.Length][x, y]));
    }

    private static Grid<double> Restore(Grid<double> samples, double level, FmsSettings settings)
    {
        Grid<bool> noisy = Detect(samples, level);
        Grid<double> u = SelectiveMedian(samples, noisy, settings);
        for (int step = 0; step < settings.Steps; step++)
        {
            Grid<double> before = u, biharmonic = Laplacian(Laplacian(u));
            u = u.Map((x, y) => noisy[x, y] ? before[x, y] - settings.Dt * biharmonic[x, y] : before[x, y]);
        }

        return u;
    }

    // Chen, Yang and Cao: a value is noise throughout a block if a pixel that has it scores above the block's root mean
    // square.
    private static Grid<bool> Detect(Grid<double> u, double level)
    {
        const int Block = FmsSettings.Block;
        Grid<double> scores = u.Map((x, y) => Pixels.Offsets(2)
            .Select(offset => Math.Abs(u[x + offset.X, y + offset.Y] - u[x, y]) / level)
            .OrderDescending().Take(FmsSettings.Largest).Sum(Math.Exp));
        var noiseValues = u.Places.GroupBy(at => (at.X / Block, at.Y / Block)).ToDictionary(block => block.Key, block =>
        {
            double typical = Math.Sqrt(block.Average(at => Math.Pow(scores[at.X, at.Y], 2)));
            return block
                .Where(at => scores[at.X, at.Y] > typical * FmsSettings.Margin)
                .Select(at => u[at.X, at.Y])
                .ToHashSet();
        });
        return u.Map((x, y) => noiseValues[(x / Block, y / Block)].Contains(u[x, y]));
    }

    private static Grid<double> SelectiveMedian(Grid<double> u, Grid<bool> noisy, FmsSettings settings)
    {
        (int X, int Y)[] search = [.. Pixels.NearestFirst(settings.Rings)];
        return u.Map((x, y) =>
        {
            if (!noisy[x, y])
            {
                return u[x, y];
            }

            var nearest = search.Where(offset => !noisy[x + offset.X, y + offset.Y]).Take(settings.N);
            double[] clean = [.. nearest.Select(offset => u[x + offset.X, y + offset.Y]).Order()];
            return clean.Length == 0 ? u[x, y] : (clean[(clean.Length - 1) / 2] + clean[clean.Length / 2]) / 2;
        });
    }

    private static Grid<double> Laplacian(Grid<double> u) =>
        u.Map((x, y) => u[x - 1, y] + u[x + 1, y] + u[x, y - 1] + u[x, y + 1] - 4 * u[x, y]);

    /// <summary>A value for each pixel, mirrored past the borders.</summary>
    private sealed class Grid<T>(int width, int height, Func<int, int, T> valueAt)
    {
        private readonly T[] _values =
            [.. Enumerable.Range(0, width * height).Select(i => valueAt(i % width, i / width))];

        public IEnumerable<(int X, int Y)> Places =>
            Enumerable.Range(0, width * height).Select(i => (i % width, i / width));

        public T this[int x, int y] => _values[Plane.Mirror(y, height) * width + Plane.Mirror(x, width)];

        public Grid<TResult> Map<TResult>(Func<int, int, TResult> resultAt) => new(width, height, resultAt);
    }
}
