namespace VideoDenoise.Filters.Tests.Auto;

public class MeasuringTests
{
    [Theory]
    [InlineData("grey", 8, 3)]
    [InlineData("rgb", 8, 10)]
    [InlineData("420", 10, 20)]
    [InlineData("bayer", 12, 10)]
    public void SigmaIsInTheClipsOwnUnits(string layout, int depth, double sigma)
    {
        Footage noisy = Footage.Scene(Footage.Shape(layout, 192, 128, depth), 4).Noisy(sigma);

        MeasuredNoise noise = noisy.Measured()[^1];

        Assert.InRange(noise.Sigma / noisy.Level / sigma, 0.9, 1.1);
        Assert.Equal((0, 0), (noise.ImpulseShare, noise.HotPixels));
    }

    [Fact]
    public void ShotNoiseIsFoundToGrowWithBrightness()
    {
        Footage noisy = Footage.Of(Footage.Shape("grey", 256, 128), 6, (_, _, x, _) => 15 + 0.8 * x)
            .Noisy((_, value) => 0.8 * Math.Sqrt(value));

        Assert.All(noisy.Measured()[^1].Channels[0].ByBrightness,
            at => Assert.InRange(at.Sigma / (0.8 * Math.Sqrt(at.Level)), 0.85, 1.15));
    }

    [Fact]
    public void SmearedNoiseIsFoundToBeCoarse()
    {
        Footage white = Footage.Of(Footage.Shape("grey", 192, 128), 4, (_, _, _, _) => 100).Noisy(16);
        Footage smeared = white.Changed(
            (_, frame, _, x, y) =>
                Enumerable.Range(0, 4).Average(i => white[frame, 0, (x + i % 2) % 192, (y + i / 2) % 128]));

        IReadOnlyList<double> flat = white.Measured()[^1].Channels[0].ByFrequency,
            falling = smeared.Measured()[^1].Channels[0].ByFrequency;

        Assert.InRange(flat[0] / flat[^1], 0.85, 1.15);
        Assert.InRange(falling[0] / falling[^1], 3, 10);
    }

    [Theory]
    [InlineData(5, 15)]
    [InlineData(15, 5)]
    [InlineData(10, 13)]
    public void AChangeOfGainIsFollowedWithinThreeFrames(double before, double after)
    {
        Footage noisy =
            Footage.Scene(Footage.Shape("grey", 192, 128), 11).Noisy((frame, _) => frame < 8 ? before : after);

        Assert.InRange(noisy.Measured()[^1].Sigma / after, 0.9, 1.1);
    }

    [Fact]
    public void BlackBarsAndRepeatedFramesHideNoNoise()
    {
        Footage noisy = Footage.Scene(Footage.Shape("grey", 192, 128), 3).Noisy(10)
            .Changed((value, _, _, _, y) => y is < 30 or > 100 ? 16 : value);

        Assert.InRange(noisy.Then(noisy.Part(2..)).Measured()[^1].Sigma, 9, 11);
    }

    [Fact]
    public void TheShareOfImpulsesIsReported() =>
        Assert.InRange(Footage.Scene(Footage.Shape("rgb"), 3).Noisy(5, impulses: 0.1).Measured()[^1].ImpulseShare, 0.09,
            0.11);
}
