namespace VideoDenoise.Filters.Tests.Auto;

/// <summary>Samples that hold no measurement pass as they are, and cost the others little.</summary>
public class ValidityTests
{
    private const int Frames = 24;

    [Theory]
    [InlineData("grey", "auto")]
    [InlineData("grey", "auto:preset=best")]
    [InlineData("bayer", "auto:preset=fast")]
    [InlineData("rgb", "auto")]
    public void AFlashThatSaturatesAPartOfSomeFrames(string layout, string chain) =>
        AssertHarmless(layout, chain, 240, (frame, x, y) => frame % 5 == 3 && double.Hypot(x - 4 * frame, y - 40) < 22);

    [Fact]
    public void AFrameThatIsSaturatedThroughout() => AssertHarmless("grey", "auto", 255, (frame, _, _) => frame == 9);

    [Fact]
    public void WhatStandsInForALongSaturationDoesNotRunAway()
    {
        // A camera's test pattern with gain: a ramp that moves, clips and wraps round.
        Footage ramp = Footage.Of(
            Footage.Shape("grey", 256, 256, depth: 16), 120, (frame, _, x, y) => Math.Floor(256 * (x + y + frame) % 65535 * 1.6), level: 1);

        Assert.InRange(ramp.Cleaned().WorstDistance(ramp), 0, 16);
    }

    [Fact]
    public void TheChangingBorderOfARegisteredClip() =>
        AssertHarmless("grey", "auto", 0, (frame, x, y) => x < 5 + 4 * Math.Sin(2.3 * frame) || y > 58 + frame % 3 + x / 30);

    [Fact]
    public void HolesOfANamedValue() => AssertHarmless(
        "grey", "auto", 0, (frame, x, y) => (x / 2 * 7 + y / 2 * 13 + frame * 5) % 31 == 0, context => context with { InvalidValues = [0] });

    [Theory]
    [InlineData("auto")]
    [InlineData("auto:preset=best")]
    public void BrightHitsStayAndCostTheRestLittle(string chain)
    {
        static bool IsHit(int frame, int x, int y) => (x / 2, y / 2) == (3 + frame * 17 % 41, 3 + frame * 11 % 26);
        static Footage Hit(Footage clip, Func<double, double> value) => clip.Changed((own, frame, _, x, y) => IsHit(frame, x, y) ? value(own) : own);
        Footage truth = Dim("grey"), noisy = truth.Noisy(1);

        Footage cleaned = Hit(noisy, _ => 200).Cleaned(chain);

        Assert.InRange(cleaned.WorstDistance(Hit(cleaned, _ => 200)), 0, 1);
        Assert.InRange(Hit(noisy.Cleaned(chain), _ => 0).Psnr(Hit(truth, _ => 0)) - Hit(cleaned, _ => 0).Psnr(Hit(truth, _ => 0)), -1, 1);
    }

    [Fact]
    public void ASmallLightThatComesOnIsCleanedFromThenOn()
    {
        static bool IsLit(int x, int y) => x is >= 40 and < 43 && y is >= 30 and < 33;
        Footage truth = Dim("grey").Changed((_, frame, _, x, y) => frame >= 8 && IsLit(x, y) ? 200 : 50), noisy = truth.Noisy(3);

        Footage cleaned = noisy.Cleaned();

        Assert.InRange(cleaned.Part(16..).Distance(truth.Part(16..), IsLit) / noisy.Part(16..).Distance(truth.Part(16..), IsLit), 0, 0.7);
    }

    [Fact]
    public void AKeptRegionTakesNoPart()
    {
        System.Drawing.Rectangle region = new(30, 10, 50, 40);
        Footage noisy = Dim("grey").Noisy(3) with { Told = context => context with { Kept = [region] } };
        Footage other = noisy.Changed((value, frame, _, x, y) => region.Contains(x, y) ? 30 + (x * y + frame) % 40 : value);

        Assert.Equal(0, noisy.Cleaned().Distance((other with { Told = noisy.Told }).Cleaned(), (x, y) => !region.Contains(x, y)));
    }

    [Fact]
    public void PhotonsThatOftenFillABinaryDetectorAreNoFiller()
    {
        Random random = new(3);
        Footage noisy = Footage.Of(Footage.Shape("grey", 96, 64), 12, (_, _, _, _) => random.NextDouble() < 0.85 ? 100 : 0);

        Footage cleaned = noisy.Cleaned("auto:impulses=off");

        Assert.InRange(cleaned.Frames[^1].Count(sample => sample == 100), 0, 0.02 * cleaned.Frames[^1].Length);
    }

    [Fact]
    public void AChanceRunOfZerosIsNoFiller()
    {
        Footage noisy = Footage.Of(Footage.Shape("grey", 96, 64), 12, (_, _, _, _) => 20).Noisy(12)
            .Changed((value, frame, _, x, y) => frame == 9 && y == 30 && x is >= 40 and < 54 ? 0 : value);

        Assert.InRange(noisy.Cleaned()[9, 0, 47, 30], 5, 25);
    }

    private static Footage Dim(string layout) =>
        Footage.Scene(Footage.Shape(layout, 96, 64, depth: 12), Frames, speed: 0.3).Changed((value, _, _, _, _) => 20 + value / 4);

    private static void AssertHarmless(
        string layout, string chain, double filler, Func<int, int, int, bool> isInvalid, Func<FilterContext, FilterContext>? told = null)
    {
        Footage truth = Dim(layout);
        Footage Spoilt(Footage clip) => clip.Changed((value, frame, _, x, y) => isInvalid(frame, x, y) ? filler : value);
        Footage noisy = truth.Noisy(3);

        Footage cleaned = (Spoilt(noisy) with { Told = told ?? noisy.Told }).Cleaned(chain);

        Assert.Equal(0, cleaned.WorstDistance(Spoilt(cleaned)));
        Assert.InRange(Spoilt(noisy.Cleaned(chain)).Psnr(Spoilt(truth)) - cleaned.Psnr(Spoilt(truth)), -1, 1);
    }
}
