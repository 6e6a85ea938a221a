namespace VideoDenoise.Filters.Tests.Auto;

public class CleaningTests
{
    public static MatrixTheoryData<string, string> PresetsAndLayouts =>
        new(["fast", "balanced", "best"], ["grey", "rgb", "420", "bayer"]);

    [Theory]
    [MemberData(nameof(PresetsAndLayouts))]
    public void NoiseFallsOnEveryLayout(string preset, string layout)
    {
        Footage truth = Footage.Scene(Footage.Shape(layout), 8), noisy = truth.Noisy(15);

        Assert.InRange(noisy.Cleaned($"auto:preset={preset}").Psnr(truth) - noisy.Psnr(truth), 8.5, 20);
    }

    [Fact]
    public void EachPresetBeatsTheOneBelow()
    {
        Footage truth = Footage.Scene(Footage.Shape("rgb"), 10), noisy = truth.Noisy(15);
        double Score(string chain) => noisy.Cleaned(chain).Psnr(truth);

        Assert.True(Score("auto:preset=fast") < Score("auto"));
        Assert.True(Score("auto") + 0.5 < Score("auto:preset=best"));
    }

    [Fact]
    public void MotionThatIsNotUniformIsFollowed()
    {
        Footage truth = Footage.Scene(Footage.Shape("grey"), 10, swirl: 4), noisy = truth.Noisy(15);
        Assert.InRange(noisy.Cleaned().Psnr(truth) - noisy.Cleaned("auto:temporal=off").Psnr(truth), 1.5, 10);
    }

    [Fact]
    public void FastMotionIsFollowed()
    {
        Footage truth = Footage.Scene(Footage.Shape("grey", 256, 192), 8, speed: 11.5), noisy = truth.Noisy(15);

        Assert.InRange(noisy.Cleaned().Psnr(truth) - noisy.Cleaned("auto:temporal=off").Psnr(truth), 1.5, 10);
    }

    [Theory]
    [InlineData("grey")]
    [InlineData("rgb")]
    [InlineData("420")]
    [InlineData("bayer")]
    public void ImpulsesGoUnlessAskedToStay(string layout)
    {
        Footage truth = Footage.Scene(Footage.Shape(layout), 5), noisy = truth.Noisy(2, impulses: 0.1);

        Assert.InRange(noisy.Cleaned().Psnr(truth), 38, 60);
        Assert.InRange(noisy.Cleaned("auto:impulses=off").Psnr(truth), 20, 35);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("auto:temporal=off")]
    public void ThinLinesOutliveImpulses(string chain)
    {
        static bool IsOnLine(int x, int y) => x % 16 == 8 && y is > 10 and < 60;
        Footage truth = Footage.Scene(Footage.Shape("grey", 96, 72), 4)
            .Changed((_, _, _, x, y) => IsOnLine(x, y) ? 200 : 60);
        Footage cleaned = truth.Noisy(2, impulses: 0.05).Cleaned(chain);

        // Beside the lines it is the truth, so all its error is theirs. Erased, they would leave 18 dB.
        Footage lines = cleaned.Changed((value, _, _, x, y) => IsOnLine(x, y) ? value : 60);
        Assert.InRange(lines.Psnr(truth), 28, 99);
    }

    [Theory]
    [InlineData(0, 4)]
    [InlineData(1, 4)]
    [InlineData(2, 4)]
    [InlineData(2, 3.5)]
    [InlineData(-2, 5)]
    public void NoiseCutOffAtBlackIsNotTakenForImpulses(double mean, double sigma)
    {
        Footage dark = Footage.Of(Footage.Shape("grey"), 8, (_, _, _, _) => 100).Noisy(sigma)
            .Changed((value, _, _, _, _) => value - 100 + mean);

        Assert.All(dark.Measured(), noise => Assert.Equal(0, noise.ImpulseShare));
    }

    [Fact]
    public void AFewImpulsesGoToo()
    {
        Footage truth = Footage.Scene(Footage.Shape("grey", 256, 192), 8), noisy = truth.Noisy(2, impulses: 0.003);

        Assert.InRange(noisy.Cleaned().Part(3..).Psnr(truth.Part(3..)), 45, 60);
    }

    [Theory]
    [InlineData("grey")]
    [InlineData("rgb")]
    [InlineData("bayer")]
    public void HotAndDeadPixelsAreRepairedAndCounted(string layout)
    {
        Footage truth = Footage.Scene(Footage.Shape(layout), 20).Changed((value, _, _, _, _) => 50 + value / 2);
        (int X, int Y, int Value)[] defects = [(30, 20, 255), (71, 53, 255), (0, 40, 255), (100, 81, 0)];
        Footage noisy = truth.Noisy(4)
            .Changed(
                (value, _, _, x, y) =>
                    defects.Where(at => (at.X, at.Y) == (x, y)).Select(at => (double)at.Value).FirstOrDefault(value));

        Footage cleaned = noisy.Cleaned("auto:impulses=off"), kept = noisy.Cleaned("auto:impulses=off:hot=off");

        Assert.All(defects, at => Assert.InRange(cleaned[19, 0, at.X, at.Y] - truth[19, 0, at.X, at.Y], -30, 30));
        Assert.All(defects, at => Assert.InRange(kept[19, 0, at.X, at.Y] - at.Value, -30, 30));
        Assert.Equal(defects.Length, noisy.Measured()[^1].HotPixels);
    }

    [Fact]
    public void AHotPixelThatDemosaicingSpreadIsRepaired()
    {
        Footage truth = Footage.Of(Footage.Shape("rgb"), 4, (_, _, x, _) => 40 + x / 4.0);
        Footage noisy = truth.Noisy(4)
            .Changed(
                (value, _, plane, x, y) =>
                    value + (plane == 0
                        ? 45 * Math.Max(2 - Math.Abs(x - 50), 0) * Math.Max(2 - Math.Abs(y - 30), 0)
                        : 0));

        Assert.InRange(noisy.Cleaned().Distance(truth, (x, y) => Math.Abs(x - 50) < 2 && Math.Abs(y - 30) < 2), 0, 3);
    }

    [Fact]
    public void ABlueHotPixelInSubsampledColourIsRepaired()
    {
        Footage truth = Footage.Of(Footage.Shape("420"), 4, (_, plane, x, _) => plane == 0 ? 40 + x : 128);
        static double Tent(int x, int y) => 45 * Math.Max(2 - Math.Abs(x - 51), 0) * Math.Max(2 - Math.Abs(y - 31), 0);
        Footage noisy = truth.Noisy(3).Changed((value, _, plane, x, y) =>
            value + (plane == 0
                ? 0.07 * Tent(x, y)
                : (plane == 1 ? 0.5 : -0.05) * Enumerable.Range(0, 4)
                    .Average(i => Tent(2 * x + i % 2, 2 * y + i / 2))));

        Assert.InRange(noisy.Cleaned()[3, 1, 25, 15], 123, 133);
    }

    [Fact]
    public void RowNoiseIsRemoved()
    {
        Random random = new(3);
        double[] rows = [.. Enumerable.Range(0, 16 * 96).Select(_ => 5 * Footage.Gaussian(random))];
        Footage truth = Footage.Scene(Footage.Shape("grey", 256), 16);

        Footage cleaned = truth.Noisy(5).Changed((value, frame, _, _, y) => value + rows[frame * 96 + y]).Cleaned();

        double left = Math.Sqrt(
            Enumerable.Range(
                0, 96).Average(y =>
                    Math.Pow(Enumerable.Range(0, 256).Average(x => cleaned[15, 0, x, y] - truth[15, 0, x, y]), 2)));
        Assert.InRange(left, 0, 1.5);
    }

    [Fact]
    public void ABurntOutAreaGetsNoRowNoise()
    {
        Random random = new(3);
        double[] rows = [.. Enumerable.Range(0, 8 * 96).Select(_ => 5 * Footage.Gaussian(random))];
        Footage noisy = Footage.Scene(Footage.Shape("grey", 256), 8).Noisy(5)
            .Changed((value, frame, _, x, y) => x < 40 ? 255 : value + rows[frame * 96 + y]);

        Assert.InRange(noisy.Cleaned().Distance(noisy, (x, _) => x < 24), 0, 0.2);
    }

    [Fact]
    public void DarkDataInAWideFileFaresAsWellAsEightBits()
    {
        static double Score(int depth, double level)
        {
            Footage truth = Footage.Scene(Footage.Shape("grey", depth: depth), 6, level: level);
            return truth.Noisy(10, impulses: 0.05)
                .Changed((value, _, _, x, y) => x % 40 == 9 && y % 30 == 9 ? 255 : value).Cleaned().Psnr(truth);
        }

        Assert.InRange(Score(16, level: 2) - Score(8, level: 1), -0.2, 0.5);
        Assert.InRange(Score(16, level: 257) - Score(8, level: 1), -0.2, 0.5);
    }

    [Theory]
    [InlineData(256, 192, 6)]
    [InlineData(16, 16, 2)]
    [InlineData(10, 64, 2)]
    [InlineData(200, 4, 2)]
    public void AStillIsCleaned(int width, int height, double leastGain)
    {
        Footage truth = Footage.Scene(Footage.Shape("rgb", width, height), 1), noisy = truth.Noisy(15);

        Assert.InRange(noisy.Cleaned().Psnr(truth) - noisy.Psnr(truth), leastGain, 20);
    }

    [Fact]
    public void WithoutTheTemporalStageFramesAreIndependent()
    {
        Footage noisy = Footage.Scene(Footage.Shape("grey"), 4).Noisy(10, impulses: 0.05);

        Assert.Equal(
            0, noisy.Cleaned("auto:temporal=off:hot=off").Part(3..)
                .Distance(noisy.Part(3..).Cleaned("auto:temporal=off:hot=off")));
    }

    [Fact]
    public void LiveUseIsNearlyAsGood()
    {
        Footage truth = Footage.Scene(Footage.Shape("420"), 8), noisy = truth.Noisy(10);

        Assert.InRange(
            noisy.Cleaned(live: true).Part(4..).Psnr(truth.Part(4..)) - noisy.Cleaned().Part(4..).Psnr(truth.Part(4..)),
            -0.3, 0.3);
    }

    [Fact]
    public void StrengthScalesWhatIsRemoved()
    {
        Footage noisy = Footage.Scene(Footage.Shape("grey"), 4).Noisy(10);
        double Removed(string strength) => noisy.Cleaned($"auto:strength={strength}").Distance(noisy);

        Assert.Equal(0, Removed("0"));
        Assert.True(Removed("0.5") < Removed("1") && Removed("1") < Removed("2"));
    }
}
