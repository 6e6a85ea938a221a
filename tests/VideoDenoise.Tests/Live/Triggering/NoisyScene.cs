namespace VideoDenoise.Tests.Live.Triggering;

/// <summary>Seeded 12-bit frames of a still, textured scene under one kind of noise, whose sigma is about 10.</summary>
internal sealed class NoisyScene(string noise, int side, int seed)
{
    public const double Sigma = 10;

    private readonly Random _random = new(seed);
    private int _frames;

    public FrameFormat Format { get; } = new(side, side, Layout.Grey, 12);

    /// <summary>The next frame. <paramref name="signal"/> is added at each x and y, in sigma.</summary>
    public void Fill(Picture picture, Func<int, int, double>? signal = null)
    {
        double[] white = [.. Enumerable.Range(0, (side + 2) * (side + 2)).Select(_ => Gaussian())];
        double mains = 1 + 0.05 * Math.Sin(_frames * Math.Tau / 200 + seed);
        double rectified = 1 + 0.05 * Math.Abs(Math.Sin((_frames + 4 * seed) * Math.PI / 100));
        double lamp = 1 + 0.01 * Math.Sin(_frames++ * 0.9) + 0.002 * Gaussian();
        float[] row = new float[side];
        for (int y = 0; y < side; y++)
        {
            double rowOffset = 0.5 * Sigma * Gaussian();
            for (int x = 0; x < side; x++)
            {
                int at = y * (side + 2) + x;
                double scene = 600 + 3 * x + (x * 7 + y * 13) % 11 * 20, plain = scene + Sigma * white[at];
                double value = noise switch
                {
                    "white" => plain,
                    "rows" => plain + rowOffset,
                    "flicker" => plain * lamp,
                    "mains" => scene * mains + Sigma * white[at],
                    "rectified" => scene * rectified + Sigma * white[at],
                    "uneven" => x < side / 4 ? 4095 : scene + Sigma * white[at] * (0.2 + 2.0 * y / side),
                    "impulses" => _random.Next(500) == 0 ? 4095 : plain,
                    "blurred" => scene + Sigma / 3 * Enumerable.Range(0, 9).Sum(i => white[at + i / 3 * (side + 2) + i % 3]),
                    "photons" => 100 + 50 * Poisson(x < side / 2 ? 0.01 : 0.5),
                    _ => throw new ArgumentException(noise),
                };
                row[x] = (float)(value + Sigma * (signal?.Invoke(x, y) ?? 0));
            }

            SampleRows.Write(row, picture, 0, y);
        }
    }

    private double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Math.Tau * _random.NextDouble());

    private int Poisson(double mean)
    {
        int count = 0;
        for (double product = _random.NextDouble(); product > Math.Exp(-mean); product *= _random.NextDouble())
        {
            count++;
        }

        return count;
    }
}
