using VideoDenoise.Filters.Noise;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Tests.Tools;

public sealed class NoiseTests
{
    private const int Side = 200, Pixels = Side * Side, Grey = 100;

    [Theory]
    [InlineData(8, 10)]
    [InlineData(12, 160.6)]
    public void Gaussian_noise_has_its_deviation_at_any_depth_and_no_bias(int bits, double deviation)
    {
        int[] samples = Noisy("gaussian:sigma=10", bits: bits)[0];

        Assert.Equal(deviation, Math.Sqrt(Variance(samples)), tolerance: 0.01 * deviation);
        Assert.Equal(Grey << (bits - 8), samples.Average(), tolerance: 0.01 * deviation);
    }

    [Theory]
    [InlineData("impulse:p=0.2", 0.2, 0.2)]
    [InlineData("channel:p=0.2", 0.488, 0.008)]
    [InlineData("saltpepper:p=0.2", 0.488, 0.008)]
    public void Impulses_hit_their_share_of_pixels_or_of_channels(string model, double anyChannel, double allChannels)
    {
        int[] samples = Noisy(model)[0];
        int[] hits = [.. Enumerable.Range(0, Pixels)
            .Select(i => Enumerable.Range(0, 3).Count(plane => samples[plane * Pixels + i] != Grey))];

        Assert.Equal(anyChannel, hits.Count(count => count > 0) / (double)Pixels, tolerance: 0.008);
        Assert.Equal(allChannels, hits.Count(count => count == 3) / (double)Pixels, tolerance: 0.008);
        Assert.Equal(model[0] == 's' ? 3 : 256, samples.Distinct().Count());
    }

    [Fact]
    public void Mixed_noise_is_Gaussian_noise_and_then_impulses() =>
        Assert.Equal(Noisy("gaussian:sigma=30,impulse:p=0.3"), Noisy("mixed:level=30"));

    [Theory]
    [InlineData(20, 0)]
    [InlineData(2000, 0)]
    [InlineData(2000, 30)]
    public void A_sensors_variance_is_the_electrons_counted_plus_the_read_noise(int electrons, int read)
    {
        double perElectron = 65535.0 / electrons, counted = (Grey << 8) / perElectron;

        int[] samples = Noisy($"lowlight:electrons={electrons}:read={read}:row=0:hot=0:gamma=1", bits: 16)[0];

        Assert.Equal(1, samples.Average() / perElectron / counted, tolerance: 0.005);
        Assert.Equal(1, Variance(samples) / (perElectron * perElectron) / (counted + read * read), tolerance: 0.02);
    }

    [Fact]
    public void Row_noise_is_shared_along_a_row()
    {
        int[][] rows = [.. Noisy("lowlight:electrons=25500:read=0:row=1000:hot=0:gamma=1")[0].Chunk(Side)];

        Assert.InRange(rows.Max(Variance), 0, 2);
        Assert.Equal(10, Math.Sqrt(Variance([.. rows.Select(row => row[0])])), tolerance: 1.5);
    }

    [Fact]
    public void Hot_pixels_stay_while_the_noise_changes()
    {
        int[][] frames = Noisy("lowlight:hot=0.01");
        int[] Hot(int[] samples) => [.. Enumerable.Range(0, Pixels).Where(i => samples[i] == 255)];

        Assert.InRange(Hot(frames[0]).Length, 330, 470);
        Assert.Equal(Hot(frames[0]), Hot(frames[1]));
        Assert.NotEqual(frames[0], frames[1]);
    }

    [Fact]
    public void Only_the_seed_decides_the_noise()
    {
        const string Model = "lowlight,mixed,channel";

        Assert.Equal(Noisy(Model, seed: 7, threads: 1), Noisy(Model, seed: 7, threads: 4));
        Assert.NotEqual(Noisy(Model, seed: 7), Noisy(Model, seed: 8));
    }

    private static double Variance(int[] samples) =>
        samples.Average(sample => (double)sample * sample) - Math.Pow(samples.Average(), 2);

    // Two frames of flat RGB grey with the model's noise, plane after plane.
    private static int[][] Noisy(string model, int bits = 8, int seed = 0, int threads = 2)
    {
        FrameFormat format = new(Side, Side, Layout.Rgb, bits);
        using StripeWorkers workers = new(threads);
        using FramePool pool = new(format);
        using ChainRunner runner = new(new NoiseChain(model, seed).Build(new(format, workers)), pool);
        (int Plane, int X, int Y)[] places =
            [.. Enumerable.Range(0, 3 * Pixels).Select(i => (i / Pixels, i % Side, i % Pixels / Side))];
        return [Next(), Next()];

        int[] Next()
        {
            Frame frame = pool.Rent();
            Array.ForEach(places, at => frame.Picture.Set(at.Plane, at.X, at.Y, Grey << (bits - 8)));
            Picture noisy = runner.Apply(frame).Picture;
            return Array.ConvertAll(places, at => noisy.Get(at.Plane, at.X, at.Y));
        }
    }
}
