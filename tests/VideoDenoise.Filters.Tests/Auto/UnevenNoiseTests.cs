using VideoDenoise.Filters.Calibrating;

namespace VideoDenoise.Filters.Tests.Auto;

/// <summary>Noise that varies over the frame or in time, and noise that the user knows.</summary>
public class UnevenNoiseTests
{
    private static readonly FrameFormat Grey = Footage.Shape("grey", 128, 96, depth: 12);

    [Fact]
    public void ASecondAmplifiersHalfIsCleanedAsWellAsIfItWereAll()
    {
        static bool IsLoud(int x, int _) => x >= 80;
        Footage truth = Footage.Scene(Grey, 32, speed: 0.2), loud = truth.Noisy(14);
        Footage halves = loud.Changed((value, frame, _, x, y) => x < 64 ? (value + truth[frame, 0, x, y]) / 2 : value);

        Assert.InRange(loud.Cleaned().Psnr(truth, IsLoud) - halves.Cleaned().Psnr(truth, IsLoud), -1, 1);
    }

    [Fact]
    public void AFlatFieldsGainIsKnownFromTheFirstFrame()
    {
        static bool IsShaded(int x, int _) => x >= 80;
        FloatPicture gain = new(Grey);
        gain.Colours[0].Fill((x, _) => x < 64 ? 0.5f : 2);
        Footage truth = Footage.Scene(Grey, 2, speed: 0.2), loud = truth.Noisy(14);
        Footage halves = loud.Changed((value, frame, _, x, y) => x < 64 ? (value + truth[frame, 0, x, y]) / 2 : value) with
        { Told = context => context with { Shading = new(gain.Picture) } };

        Assert.InRange(loud.Cleaned().Psnr(truth, IsShaded) - halves.Cleaned().Psnr(truth, IsShaded), -1, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void NoFrameGetsWorseWhateverTheLightDoes(int seed)
    {
        Random random = new(seed);
        FrameFormat format = Footage.Shape("grey", random.Next(33, 120), random.Next(33, 90), depth: 16);
        (int period, double filler) = (random.Next(1, 6), random.Next(2) * 65535);
        double[] lights = [Math.Pow(10, random.NextDouble() - 3), Math.Pow(10, 2 * random.NextDouble())];
        Footage truth = Footage.Scene(format, 16, variant: seed, speed: random.NextDouble(), level: 1)
            .Changed((value, frame, _, _, _) => 100 + value * lights[(frame / period + seed) % 2]);
        Footage Filled(Footage clip) => clip.Changed((value, frame, _, _, y) => frame % 7 == 3 && y < 10 ? filler : value);
        Footage noisy = Filled(truth.Noisy((_, value) => Math.Sqrt(9 + 2 * (value - 100))));

        Footage cleaned = noisy.Cleaned($"auto:preset={((string[])["fast", "balanced", "best"])[seed % 3]}");

        truth = Filled(truth);
        Assert.All(Enumerable.Range(0, 16).Select(frame => frame..(frame + 1)), frame =>
            Assert.InRange(cleaned.Part(frame).Distance(truth.Part(frame)) / noisy.Part(frame).Distance(truth.Part(frame)), 0, 1.05));
    }

    [Fact]
    public void ALineCamerasFramesAreCleaned()
    {
        Footage truth = Footage.Scene(Grey with { Width = 300, Height = 1 }, 96, speed: 0), noisy = truth.Noisy(8);

        Assert.InRange(noisy.Cleaned().Psnr(truth) - noisy.Psnr(truth), 6, 99);
    }

    [Theory]
    [InlineData("grey")]
    [InlineData("rgb")]
    [InlineData("bayer")]
    public void AKnownGainGivesTheNoiseThatIsMeasured(string layout)
    {
        Footage noisy = Footage.Of(Footage.Shape(layout, depth: 12), 6, (_, _, x, _) => 200 + 6 * x, level: 1)
            .Noisy((_, value) => Math.Sqrt(6 * 6 + 4 * (value - 100)));

        MeasuredNoise known = noisy.Measured("auto:gain=4:read=1.5:black=100")[^1];

        Assert.All(known.Channels.Zip(noisy.Measured()[^1].Channels), pair => Assert.InRange(pair.First.Sigma / pair.Second.Sigma, 0.94, 1.06));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("auto:preset=best")]
    [InlineData("auto:gain=100:read=0.08:black=400")]
    public void HalfAPhotonThroughAMultiplierIsAveragedOverAThousandSamples(string chain)
    {
        Random random = new(3);
        Footage truth = Footage.Of(Grey, 64, (_, _, x, y) => 425 + 15 * Math.Sin(x / 9.0) * Math.Sin(y / 12.0), level: 1);
        Footage noisy = truth.Changed((value, _, _, _, _) => 400 + 8 * Footage.Gaussian(random) + Enumerable.Range(0, 12)
            .Sum(_ => random.NextDouble() < (value - 400) / 50 / 12 ? -50 * Math.Log(1 - random.NextDouble()) : 0));

        Assert.InRange(noisy.Cleaned(chain).Psnr(truth) - noisy.Psnr(truth), 30, 99);
    }

    [Fact]
    public void AKnownDeviationReplacesTheMeasure()
    {
        // Each frame is a new texture, which a measure would take for noise.
        Footage subject = Footage.Of(Grey, 6, (_, _, _, _) => 1000, level: 1).Noisy(100);

        Assert.InRange(subject.Cleaned("auto:sigma=3").Distance(subject), 0, 5);
        Assert.InRange(subject.Cleaned().Distance(subject), 80, 110);
    }

    [Theory]
    [InlineData("auto:sigma=3:gain=2")]
    [InlineData("auto:read=2")]
    public void AHalfKnownCameraIsRefused(string chain) =>
        Assert.Contains("either sigma, or gain", Assert.Throws<UsageException>(() => Footage.Scene(Grey, 1).Cleaned(chain)).Message);

    [Theory]
    [InlineData("420")]
    [InlineData("444")]
    public void ChromaScalesTheStrengthForColourAlone(string layout)
    {
        Footage noisy = Footage.Scene(Footage.Shape(layout == "444" ? "yuv" : layout), 6).Noisy(8), usual = noisy.Cleaned();
        Footage expected = noisy.Changed((value, frame, plane, x, y) => plane == 0 ? usual[frame, 0, x, y] : value);

        Assert.Equal(0, noisy.Cleaned("auto:chroma=0").WorstDistance(expected));
    }
}
