namespace VideoDenoise.Filters.Tests.Auto;

public class HarmTests
{
    public static MatrixTheoryData<string, string> Cases =>
        new(["auto:preset=fast", "auto", "auto:preset=best"], ["grey", "rgb", "420", "bayer"]);

    public static TheoryData<string> Presets => ["auto:preset=fast", "auto", "auto:preset=best"];

    public static MatrixTheoryData<string, int> PresetsAndContrasts =>
        new(["auto:preset=fast", "auto", "auto:preset=best"], [0, 25]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void ACleanClipStaysClean(string chain, string layout)
    {
        Footage clean = Footage.Scene(Footage.Shape(layout), 6);

        Assert.InRange(clean.Cleaned(chain).Psnr(clean), 42, double.PositiveInfinity);
    }

    [Fact]
    public void NoSampleOfCleanFootageInUnevenMotionIsFarOff()
    {
        FrameFormat format = Footage.Shape("grey");
        Footage[] clips = [Footage.Scene(format, 10, swirl: 3), Footage.Speckles(format, 10, speed: 0.7)];

        Assert.All(clips, clean => Assert.InRange(clean.Cleaned().WorstDistance(clean), 0, 12));
    }

    [Fact]
    public void AStillSpeckledTextureIsNotTakenForNoise()
    {
        Footage speckles = Footage.Of(Footage.Shape("grey"), 1, (_, _, _, _) => 120).Noisy(25);
        Footage clip = speckles with { Frames = [.. Enumerable.Repeat(speckles.Frames[0], 8)] };

        // Frames that are all the same would pass unfiltered. This much noise leaves them at 44 dB.
        Assert.InRange(clip.Noisy(1.5).Cleaned().Psnr(clip), 42, double.PositiveInfinity);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void TheFrameAfterACutIsAsGoodAsAFirstFrame(string chain)
    {
        FrameFormat format = Footage.Shape("rgb");
        Footage second = Footage.Scene(format, 5, variant: 1), noisy = Footage.Scene(format, 6).Then(second).Noisy(15);

        double afterCut = noisy.Cleaned(chain).Part(6..7).Psnr(second),
            asStart = noisy.Part(6..).Cleaned(chain).Part(..1).Psnr(second);

        Assert.InRange(afterCut - asStart, -0.5, 0.5);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void ASparkKeepsItsContrastAndLeavesNoTrail(string chain, string layout)
    {
        const int Dark = 24, Contrast = 80;
        static bool IsSpark(int frame, int x, int y) =>
            Math.Abs(x - (10 + 12 * frame)) < 2 && Math.Abs(y - (40 + frame)) < 2;

        Footage cleaned = Footage.Of(Footage.Shape(layout, 160), 12, (frame, plane, x, y) =>
            layout == "420" && plane > 0 ? 128 : Dark + (IsSpark(frame, x, y) ? Contrast : 0)).Noisy(8).Cleaned(chain);
        double Seen(int frame, int place) =>
            Footage.Places(cleaned.Format).Where(at => at.Plane == 0 && IsSpark(place, at.X, at.Y))
                .Average(at => cleaned[frame, 0, at.X, at.Y]) - Dark;

        Assert.All(Enumerable.Range(0, 12),
            frame => Assert.InRange(Seen(frame, frame), 0.8 * Contrast, 1.2 * Contrast));
        Assert.All(Enumerable.Range(1, 11),
            frame => Assert.InRange(Seen(frame, frame - 1), -0.08 * Contrast, 0.08 * Contrast));
        Assert.All(Enumerable.Range(1, 11),
            frame => Assert.InRange(Seen(frame - 1, frame), -0.08 * Contrast, 0.08 * Contrast));
    }

    [Theory]
    [InlineData("auto:preset=fast", 128)]
    [InlineData("auto:preset=fast", 40)]
    [InlineData("auto", 128)]
    [InlineData("auto", 40)]
    [InlineData("auto:preset=best", 128)]
    [InlineData("auto:preset=best", 40)]
    public void AFlashStaysInItsFrame(string chain, int width)
    {
        Footage truth = Footage.Scene(Footage.Shape("grey"), 9)
            .Changed((value, frame, _, x, _) => 0.6 * value + (frame == 5 && x < width ? 50 : 0));

        Footage cleaned = truth.Noisy(10).Cleaned(chain);

        Assert.All(Enumerable.Range(0, 9), frame => Assert.InRange(
            Footage.Places(truth.Format).Where(at => at.X < width)
                .Average(at => cleaned[frame, 0, at.X, at.Y] - truth[frame, 0, at.X, at.Y]), -1.5, 1.5));
    }

    [Theory]
    [InlineData("grey", 0.6, false)]
    [InlineData("rgb", 0.6, false)]
    [InlineData("rgb", 1.3, true)]
    [InlineData("420", 0.8, false)]
    [InlineData("420", 1.3, true)]
    [InlineData("bayer", 0.8, false)]
    public void ASmallLightThatStandsStillIsNoHotPixel(string layout, double radius, bool red)
    {
        double Light(int x, int y) =>
            200 * Math.Exp(-(Math.Pow(x - 60, 2) + Math.Pow(y - 40, 2)) / (2 * radius * radius));
        Footage truth = Footage.Of(Footage.Shape(layout), 12, (_, plane, x, y) => (layout, plane, red) switch
        {
            ("420", 0, true) => 20 + 0.3 * Light(x, y),
            ("420", 2, true) => 128 + 0.5 * Light(2 * x, 2 * y),
            ("420", > 0, _) => 128,
            (_, > 0, true) => 20,
            _ => 20 + Light(x, y),
        });

        Footage noisy = truth.Noisy(6), cleaned = noisy.Cleaned();

        Assert.All(Enumerable.Range(0, 12),
            frame => Assert.InRange(cleaned[frame, 0, 60, 40] - truth[frame, 0, 60, 40], -30, 20));
        Assert.Equal(0, noisy.Measured()[^1].HotPixels);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void BrightnessAndColourStayEvenInAFade(string chain, string layout)
    {
        Footage noisy = Footage.Scene(Footage.Shape(layout), 12)
            .Changed((value, frame, plane, _, _) => value * (0.6 + 0.006 * frame) + 0.4 * plane * frame).Noisy(12);

        Footage cleaned = noisy.Cleaned(chain);

        Assert.All(Enumerable.Range(0, noisy.Format.PlaneCount),
            plane => Assert.InRange(cleaned.Mean(11, plane) - noisy.Mean(11, plane), -0.3, 0.3));
    }

    [Theory]
    [InlineData("auto:preset=fast")]
    [InlineData("auto")]
    public void NothingDriftsInTenThousandFrames(string chain)
    {
        Footage truth = Footage.Scene(Footage.Shape("420", 48, 32), 125, speed: 0), loop = truth.Noisy(10);

        Footage last = (loop with { Frames = [.. Enumerable.Repeat(loop.Frames, 80).SelectMany(frames => frames)] })
            .Cleaned(chain).Part(^125..);

        Assert.All(
            Enumerable.Range(0, 3), plane =>
                Assert.InRange(
                    Enumerable.Range(0, 125).Average(frame => last.Mean(frame, plane) - loop.Mean(frame, plane)), -0.3,
                    0.3));
        Assert.InRange(last.Psnr(truth), loop.Cleaned(chain).Psnr(truth) - 0.3, 60);
    }

    [Theory]
    [MemberData(nameof(PresetsAndContrasts))]
    public void BordersAreAsCleanAsTheMiddle(string chain, int contrast)
    {
        Footage truth = Footage.Of(Footage.Shape("grey", 253, 190), 12,
            (_, _, x, y) => 120 + contrast * Math.Sin(0.3 * x + 1) * Math.Sin(0.23 * y));
        static bool AtBorder(int x, int y) => x is < 8 or >= 245 || y is < 8 or >= 182;

        Footage cleaned = truth.Noisy(15).Cleaned(chain);

        Assert.InRange(cleaned.Distance(truth, AtBorder) - cleaned.Distance(truth, (x, y) => !AtBorder(x, y)), -0.4,
            0.4);
    }
}
