using VideoDenoise.Filters.Auto;
using VideoDenoise.Filters.Auto.Planes;
using VideoDenoise.Filters.Tests.Auto.Scalar;

namespace VideoDenoise.Filters.Tests.Auto;

/// <summary>A short clip in memory. Values are given and taken in 8-bit levels, whatever the depth.</summary>
internal sealed record Footage(FrameFormat Format, double Level, int[][] Frames)
{
    public delegate double Painter(int frame, int plane, int x, int y);

    /// <summary>What the filter is told of the clip's origin.</summary>
    public Func<FilterContext, FilterContext> Told { get; init; } = context => context;

    public static FrameFormat Shape(string layout, int width = 128, int height = 96, int depth = 8) => layout switch
    {
        "420" => new(width, height, Layout.Yuv, depth) { ChromaShiftX = 1, ChromaShiftY = 1 },
        "422" => new(width, height, Layout.Yuv, depth) { ChromaShiftX = 1 },
        "410" => new(width, height, Layout.Yuv, depth) { ChromaShiftX = 2, ChromaShiftY = 2 },
        _ => new(width, height, Enum.Parse<Layout>(layout, ignoreCase: true), depth),
    };

    public static Footage Of(FrameFormat format, int frames, Painter paint, double level = 0)
    {
        level = level == 0 ? format.MaxValue / 255.0 : level;
        int Sample(double value) => (int)Math.Clamp(Math.Round(level * value), 0, format.MaxValue);
        return new(format, level, [.. Enumerable.Range(0, frames).Select(frame =>
            Places(format).Select(at => Sample(paint(frame, at.Plane, at.X, at.Y))).ToArray())]);
    }

    /// <summary>
    /// A coloured pattern of ripples and edges that drifts by a fraction of a pixel. <paramref name="swirl"/> is how
    /// far its parts sway against each other.
    /// </summary>
    public static Footage Scene(FrameFormat format, int frames, int variant = 0, double speed = 1.3,
        double level = 0, double swirl = 0) => Of(format, frames, (frame, plane, x, y) =>
    {
        bool chroma = format.Layout == Layout.Yuv && plane > 0;
        int colour = format.Layout == Layout.Bayer ? x % 2 + y % 2 : plane;
        double u = (chroma ? x << format.ChromaShiftX : x) + speed * frame + 57 * variant,
            v = (chroma ? y << format.ChromaShiftY : y) + 0.3 * speed * frame - 31 * variant;
        (u, v) = (u + swirl * Math.Sin(0.04 * v + 0.3 * frame), v + swirl * Math.Cos(0.05 * u - 0.25 * frame));
        double ripples = 14 * Math.Sin(0.9 * u + 3 * Math.Sin(0.21 * v))
            + 12 * Math.Sin(0.6 * v + 4 * Math.Sin((0.13 + 0.05 * variant) * u));
        double shapes = 40 * Math.Tanh(5 * (Math.Sin(0.11 * u + Math.Sin(0.09 * v)) + Math.Sin(0.08 * v + 0.03 * u)));
        double tint = 20 * Math.Sin(0.04 * u + 0.03 * v + 2 * colour);
        return 125 + tint + (chroma ? 0 : shapes + ripples * Math.Clamp(Math.Sin(0.045 * u - 0.06 * v) + 0.5, 0, 1));
    }, level);

    /// <summary>Speckles a few pixels wide, as are sprayed on a specimen, which drift and shear.</summary>
    public static Footage Speckles(FrameFormat format, int frames, double speed)
    {
        Random random = new(5);
        var waves = Enumerable.Range(0, 40)
            .Select(_ => (X: 0.7 * Gaussian(random), Y: 0.7 * Gaussian(random), Phase: 7 * random.NextDouble()))
            .ToArray();
        return Of(format, frames, (frame, _, x, y) => 125 + 6 * waves.Sum(wave =>
            Math.Sin(wave.X * (x + speed * frame * (1 + 0.003 * y)) + wave.Y * y + wave.Phase)));
    }

    /// <summary>Points of the optics' width, which jump about by <paramref name="step"/> pixels a frame.</summary>
    public static Footage Particles(FrameFormat format, int frames, double ground, double height, double step)
    {
        Random random = new(8);
        var light = new double[frames, format.Width, format.Height];
        for (int particle = 0; particle < format.Width * format.Height / 90; particle++)
        {
            double x = random.NextDouble() * format.Width, y = random.NextDouble() * format.Height;
            double peak = height * (0.4 + 0.6 * random.NextDouble());
            for (int frame = 0; frame < frames; frame++, x += step * Gaussian(random), y += step * Gaussian(random))
            {
                for (int i = Math.Max((int)x - 4, 0); i < Math.Min(x + 5, format.Width); i++)
                {
                    for (int j = Math.Max((int)y - 4, 0); j < Math.Min(y + 5, format.Height); j++)
                    {
                        light[frame, i, j] += peak * Math.Exp(-(Math.Pow(i - x, 2) + Math.Pow(j - y, 2)) / 2.4);
                    }
                }
            }
        }

        return Of(format, frames, (frame, _, x, y) => ground + light[frame, x, y]);
    }

    public double this[int frame, int plane, int x, int y] =>
        Frames[frame][Format.PlaneOffset(plane) / Format.BytesPerSample + y * Format.PlaneWidth(plane) + x] / Level;

    public static IEnumerable<(int Plane, int X, int Y)> Places(FrameFormat format) => Papers.Image.Places(format);

    public Footage Changed(Func<double, int, int, int, int, double> change) =>
        Of(Format, Frames.Length, (frame, plane, x, y) => change(this[frame, plane, x, y], frame, plane, x, y), Level);

    public Footage Noisy(double sigma, double impulses = 0) => Noisy((_, _) => sigma, impulses);

    /// <summary><paramref name="sigma"/> is given a frame's number and a sample's value.</summary>
    public Footage Noisy(Func<int, double, double> sigma, double impulses = 0)
    {
        Random random = new(1);
        bool[] hit = [.. Enumerable.Range(0, Frames.Length * Format.Width * Format.Height)
            .Select(_ => random.NextDouble() < impulses)];
        return Changed(
            (value, frame, _, x, y) =>
                hit[(frame * Format.Height + y) * Format.Width + x]
                    ? 255 * random.NextDouble()
                    : value + sigma(frame, value) * Gaussian(random));
    }

    public static double Gaussian(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    public Footage Part(Range frames) => this with { Frames = Frames[frames] };

    public Footage Then(Footage next) => this with { Frames = [.. Frames, .. next.Frames] };

    public Footage Cleaned(string chain = "auto", bool live = false, int threads = 1, int bits = 0) =>
        Run(chain, live, threads, bits, Kernels.Create).Result;

    public Footage CleanedByDefinition(string chain) =>
        Run(chain, live: false, threads: 1, bits: 0, ScalarKernels.Create).Result;

    /// <summary>The noise as it is reported after each frame.</summary>
    public List<MeasuredNoise> Measured(string chain = "auto") =>
        Run(chain, live: false, threads: 1, bits: 0, Kernels.Create).Noise;

    /// <summary>The root mean square of the difference.</summary>
    public double Distance(Footage other, Func<int, int, bool>? within = null) =>
        Math.Sqrt(Frames.Zip(other.Frames).Average(pair => Places(Format)
            .Select((at, i) => (Counts: within?.Invoke(at.X, at.Y) ?? true, Gap: pair.First[i] - pair.Second[i]))
            .Where(sample => sample.Counts)
            .Average(sample => (double)sample.Gap * sample.Gap))) / Level;

    /// <summary>How much of what <paramref name="truth"/> has over <paramref name="ground"/> is here.</summary>
    public double Kept(Footage truth, double ground)
    {
        var pairs = Frames.SelectMany(frame => frame).Zip(truth.Frames.SelectMany(frame => frame),
            (got, ideal) => (Got: got / Level - ground, Subject: ideal / Level - ground)).ToArray();
        return pairs.Sum(pair => pair.Got * pair.Subject) / pairs.Sum(pair => pair.Subject * pair.Subject);
    }

    public double WorstDistance(Footage other) =>
        Frames.Zip(other.Frames).Max(pair => pair.First.Zip(pair.Second).Max(at => Math.Abs(at.First - at.Second)))
        / Level;

    public double Psnr(Footage truth, Func<int, int, bool>? within = null) =>
        20 * Math.Log10(255 / Distance(truth, within));

    public double Mean(int frame, int plane) =>
        Places(Format).Where(at => at.Plane == plane).Average(at => this[frame, plane, at.X, at.Y]);

    private (Footage Result, List<MeasuredNoise> Noise) Run(
        string chain, bool live, int threads, int bits, Func<Workspace, Settings, Kernels> kernels)
    {
        using StripeWorkers workers = new(threads);
        Settings settings = Settings.From(ChainParser.Parse(chain, Catalogue.Filters, "filter").Single().Arguments);
        using IFilter filter = AutoFilter.Create(
            settings, Told(new(Format, workers) { VectorBits = bits == 0 ? VectorBits.Best : bits, IsLive = live }), kernels);
        using PictureBuffer output = new(Format);
        PictureBuffer[] buffers = Array.ConvertAll(Frames, Buffer);
        Picture[] pictures = Array.ConvertAll(buffers, buffer => buffer.Picture);
        List<int[]> results = [];
        List<MeasuredNoise> noise = [];
        for (int i = 0; i < pictures.Length; i++)
        {
            filter.Apply(pictures[i], output.Picture,
                pictures.AsSpan(i + 1, Math.Min(filter.Lookahead, pictures.Length - 1 - i)));
            results.Add([.. Places(Format).Select(at => output.Picture.Get(at.Plane, at.X, at.Y))]);
            noise.Add(filter.DescribeNoise()!);
        }

        Array.ForEach(buffers, buffer => buffer.Dispose());
        return (this with { Frames = [.. results] }, noise);
    }

    private PictureBuffer Buffer(int[] samples)
    {
        PictureBuffer buffer = new(Format);
        foreach (var (at, sample) in Places(Format).Zip(samples))
        {
            buffer.Picture.Set(at.Plane, at.X, at.Y, sample);
        }

        return buffer;
    }
}
