namespace VideoDenoise.Filters.Tests.Auto;

/// <summary>What real cameras, lamps and recorders add, each against the same footage without it.</summary>
public class SensorTests
{
    private static readonly FrameFormat Grey = Footage.Shape("grey", 208, 160, depth: 10);

    private static Footage Drifting(int frames) => Footage.Scene(Grey, frames, speed: 0.2);

    [Theory]
    [InlineData("auto")]
    [InlineData("auto:preset=best")]
    public void RepeatedFramesAreCleanedAsWell(string chain)
    {
        static Footage Tripled(Footage clip) =>
            clip with { Frames = [.. clip.Frames.SelectMany(frame => Enumerable.Repeat(frame, 3))] };
        Footage truth = Drifting(16), noisy = truth.Noisy(12);

        double loss = noisy.Cleaned(chain).Psnr(truth) - Tripled(noisy).Cleaned(chain).Psnr(Tripled(truth));

        Assert.InRange(loss, -0.3, 0.3);
    }

    [Fact]
    public void AMaskWithoutNoiseStaysAndSpoilsNothingBesideIt()
    {
        const int Bar = 45;
        static bool InMask(int x, int y) => x < Bar;
        static Footage Cropped(Footage clip) => Footage.Of(Grey with { Width = Grey.Width - Bar }, clip.Frames.Length,
            (frame, _, x, y) => clip[frame, 0, x + Bar, y]);
        Footage truth = Drifting(24), noisy = truth.Noisy(12);
        Footage masked = noisy.Changed((value, _, _, x, y) => InMask(x, y) ? 255 : value), cleaned = masked.Cleaned();
        double Fringe(Footage clip) => clip.Psnr(Cropped(truth), (x, _) => x < 6);

        Assert.Equal(0, cleaned.Distance(masked, InMask));
        Assert.InRange(Fringe(Cropped(noisy).Cleaned()) - Fringe(Cropped(cleaned)), -1, 1);
    }

    [Fact]
    public void ARoundFieldStopCostsLittle()
    {
        static bool Shows(int x, int y) => double.Hypot(x - 104, y - 80) < 72;
        Footage truth = Drifting(24), noisy = truth.Noisy(12), masked = noisy.Changed((value, _, _, x, y) => Shows(x, y) ? value : 0);

        Footage cleaned = masked.Cleaned();

        Assert.Equal(0, cleaned.Distance(masked, (x, y) => !Shows(x, y)));
        Assert.InRange(noisy.Cleaned().Psnr(truth, Shows) - cleaned.Psnr(truth, Shows), -0.7, 0.7);
    }

    [Theory]
    [InlineData(0, 40, 0, 40)]
    [InlineData(1, 1, 1, 1)]
    [InlineData(206, 158, 206, 158)]
    [InlineData(90, 70, 91, 70)]
    [InlineData(90, 70, 91, 71)]
    public void HotPixelsGoAtTheEdgeAndInPairs(int x0, int y0, int x1, int y1)
    {
        bool IsHot(int x, int y) => (x, y) == (x0, y0) || (x, y) == (x1, y1);
        Footage truth = Drifting(24).Changed((value, _, _, _, _) => value / 2);

        Footage cleaned = truth.Changed((value, _, _, x, y) => value + (IsHot(x, y) ? 100 : 0)).Noisy(6).Cleaned();

        Assert.InRange(cleaned.Part(12..).Distance(truth.Part(12..), IsHot), 0, 15);
    }

    [Fact]
    public void AStrongHotPixelDoesNotHideAWeakOneNearby()
    {
        static bool IsWeak(int x, int y) => x % 20 == 10 && y % 20 == 10;
        Footage truth = Footage.Of(Grey, 24, (_, _, x, _) => 20 + 0.1 * x);

        Footage cleaned = truth.Changed((value, _, _, x, y) => value + (IsWeak(x, y) ? 35 : IsWeak(x + 4, y + 1) ? 220 : 0)).Noisy(5).Cleaned();

        Assert.InRange(cleaned.Part(12..).Distance(truth.Part(12..), IsWeak), 0, 5);
    }

    [Theory]
    [InlineData("auto", 8)]
    [InlineData("auto:preset=best", 48)]
    public void HotPixelsDoNotOutliveTheirCamera(string chain, int after)
    {
        static bool IsHot(int x, int y) => x % 13 == 5 && y % 11 == 4;
        Footage first = Drifting(16).Changed((value, _, _, x, y) => IsHot(x, y) ? 250 : value / 3);
        Footage second = Footage.Speckles(Grey, after, speed: 0);

        Footage cleaned = first.Then(second).Noisy(2).Cleaned(chain).Part(16..);

        Assert.InRange(cleaned.Distance(second, IsHot) / cleaned.Distance(second), 0.8, 1.2);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void ImpulsesGoFromAnyOneColour(int colour)
    {
        Random random = new(6);
        Footage truth = Footage.Scene(Footage.Shape("rgb"), 8), noisy = truth.Noisy(5);
        Footage specked = noisy.Changed((value, _, plane, _, _) =>
            plane == colour && random.NextDouble() < 0.04 ? random.Next(256) : value);

        Assert.InRange(noisy.Cleaned().Psnr(truth) - specked.Cleaned().Psnr(truth), 0, 2.5);
    }

    [Fact]
    public void RollingBandsOnASmoothSceneAreNotTakenForMotion()
    {
        Footage steady = Footage.Of(Grey, 32, (frame, _, x, y) => 110 + 70 * Math.Sin(0.05 * (x + 0.2 * frame) + 2 * Math.Sin(0.03 * y)));
        Footage banded = steady.Changed((value, frame, _, _, y) => value * (1 + 0.2 * Math.Sin(0.08 * y + 2.1 * frame)));

        Assert.InRange(steady.Noisy(14).Cleaned().Psnr(steady) - banded.Noisy(14).Cleaned().Psnr(banded), -1, 2);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("auto:preset=best")]
    public void RollingFlickerCostsLittle(string chain)
    {
        Footage steady = Drifting(32).Changed((value, _, _, _, _) => 0.8 * value);
        Footage banded = steady.Changed((value, frame, _, _, y) => value * (1 + 0.15 * Math.Sin(y / 11.0 + 2 * frame)));
        double Score(Footage truth) => truth.Noisy(14).Cleaned(chain).Psnr(truth);

        Assert.InRange(Score(steady) - Score(banded), -1, 1.5);
    }

    [Fact]
    public void FixedColumnsGoAndAWireStays()
    {
        Random random = new(2);
        double[] offsets = [.. Enumerable.Range(0, Grey.Width).Select(_ => 4 * Footage.Gaussian(random))];
        Footage truth = Footage.Of(Grey, 24, (_, _, x, y) => 100 + 20 * Math.Sin(x / 40.0 + y / 25.0) - (x == 77 ? 50 : 0));
        Footage noisy = truth.Changed((value, _, _, x, _) => value + offsets[x]).Noisy(8);

        Footage cleaned = noisy.Cleaned();

        Assert.InRange(cleaned.Psnr(truth) - noisy.Cleaned("auto:pattern=off").Psnr(truth), 3, 99);
        Assert.InRange(cleaned.Distance(truth, (x, _) => x == 77), 0, 10);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(253)]
    public void NoiseThatIsCutOffLeavesLittleBias(double level)
    {
        Random random = new(7);
        Footage noisy = Footage.Of(Grey, 24, (_, _, _, _) => level + 8 * Footage.Gaussian(random));

        Assert.InRange((noisy.Cleaned().Mean(23, 0) - level) / (noisy.Mean(23, 0) - level), -0.3, 0.3);
    }

    [Fact]
    public void NoiseThatACodecHoldsStillIsRemovedToo()
    {
        // Each block is sent afresh only every eighth frame.
        Footage truth = Footage.Scene(Grey, 32, speed: 0), fresh = truth.Noisy(6);
        Footage held = fresh.Changed((_, frame, _, x, y) =>
            fresh[Math.Max(frame - (frame + x / 16 * 3 + y / 16 * 5) % 8, 0), 0, x, y]).Noisy(1.5);

        Assert.InRange(held.Cleaned().Psnr(truth) - held.Psnr(truth), 2, 99);
    }

    [Fact]
    public void TheMeasureDoesNotFlickerWithACodecsKindsOfFrame()
    {
        // What smoothing has left: blotches of about a count, which change more in every third frame.
        Footage coarse = Footage.Of(Grey, 48, (_, _, _, _) => 128).Noisy((frame, _) => frame % 3 == 0 ? 1.2 : 0.7);
        double Across(int frame, int x, int y) => double.Lerp(coarse[frame, 0, x / 6, y], coarse[frame, 0, x / 6 + 1, y], x % 6 / 6.0);
        Footage coded = Footage.Of(Grey with { BitDepth = 8 }, 48, (frame, _, x, y) =>
            0.07 * (x + y) + double.Lerp(Across(frame, x, y / 6), Across(frame, x, y / 6 + 1), y % 6 / 6.0));

        double[] sigmas = [.. coded.Measured()[12..].Select(noise => noise.Sigma)];

        Assert.InRange(sigmas.Zip(sigmas[1..], (before, after) => Math.Abs(after / before - 1)).Max(), 0, 0.05);
    }

    [Fact]
    public void ADenseSeedingOfTinyParticlesIsNotTakenForNoise()
    {
        Random random = new(4);
        Footage seeds = Footage.Of(Grey, 2, (_, _, _, _) => random.Next(6) == 0 ? -30 * Math.Log(1 - random.NextDouble()) : 0);
        Footage truth = seeds.Changed((value, frame, _, x, y) =>
            25 + value + 0.15 * (seeds[frame, 0, Math.Abs(x - 1), y] + seeds[frame, 0, x, Math.Abs(y - 1)]));

        Assert.InRange(truth.Noisy(2).Cleaned().Kept(truth, truth.Mean(0, 0)), 0.93, 1.03);
    }

    [Fact]
    public void DetailThatMovesByHalfAPixelIsNotTakenForNoise()
    {
        Footage noisy = Footage.Speckles(Grey, 16, speed: 0.5).Noisy(1);

        Assert.InRange(noisy.Measured()[^1].Sigma / noisy.Level, 0.8, 1.5);
    }

    [Fact]
    public void DarkFramesKeepTheMeasureUnderParticlesFromFallingBelowTheReadNoise()
    {
        // As on an sCMOS sensor, some samples are much noisier than most.
        Random random = new(9);
        Footage noisy = Footage.Particles(Grey, 8, 30, 120, step: 6)
            .Changed((value, _, _, _, _) => value + (random.Next(5) == 0 ? 7 : 2) * Footage.Gaussian(random));
        float read = (float)(noisy.Level * Math.Sqrt(0.2 * 7 * 7 + 0.8 * 2 * 2));
        Footage told = noisy with { Told = context => context with { Dark = new([], [read]) } };

        Assert.InRange(told.Measured()[^1].Sigma / read, 0.98, 1.2);
        Assert.InRange(noisy.Measured()[^1].Sigma, 0, 0.98 * told.Measured()[^1].Sigma);
    }
}
