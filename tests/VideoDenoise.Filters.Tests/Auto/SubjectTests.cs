using System.Numerics;

namespace VideoDenoise.Filters.Tests.Auto;

/// <summary>What is measured from laboratory footage must outlive the filter, and nothing may be added to it.</summary>
public class SubjectTests
{
    private static readonly FrameFormat Grey = Footage.Shape("grey", 144, 112, depth: 10);

    public static TheoryData<string> Presets => HarmTests.Presets;

    public static MatrixTheoryData<string, int, int> PresetsAndParticles =>
        new(["auto:preset=fast", "auto", "auto:preset=best"], [90, -90], [1, 6]);

    [Theory]
    [MemberData(nameof(PresetsAndParticles))]
    public void ParticlesThatJumpAboutAreKept(string chain, int height, int step)
    {
        int ground = height > 0 ? 30 : 220;
        Footage truth = Footage.Particles(Grey, 16, ground, height, step), noisy = truth.Noisy(4);

        Footage cleaned = noisy.Cleaned(chain);

        Assert.InRange(cleaned.Kept(truth, ground), 0.93, 1.03);
        Assert.InRange(cleaned.Psnr(truth) - noisy.Psnr(truth), 1, 99);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void AThinLineThatWhipsAboutIsKept(string chain)
    {
        Footage truth = Footage.Of(Grey, 16, (frame, _, x, y) =>
            40 + 60 * Math.Exp(-Math.Pow(y - 56 - 20 * Math.Sin(x / 30.0 + 1.1 * frame), 2) / 1.3));

        Assert.InRange(truth.Noisy(6).Cleaned(chain).Kept(truth, 40), 0.9, 1.03);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void SmallLightsStayWhereHotPixelsOfTheSameHeightGo(string chain)
    {
        Footage truth = Footage.Of(Grey, 32, (_, _, x, y) =>
            25 + 70 * Math.Exp(-(Math.Pow(x % 24 - 6.3, 2) + Math.Pow(y % 28 - 6.8, 2)) / 0.9));
        static bool IsHot(int x, int y) => x % 24 == 18 && y % 28 == 20;

        Footage late = truth.Changed((value, _, _, x, y) => value + (IsHot(x, y) ? 70 : 0))
            .Noisy(7).Cleaned(chain).Part(16..);

        Assert.InRange(late.Kept(truth, 25), 0.85, 1.03);
        Assert.InRange(late.Distance(truth, IsHot), 0, 7);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void SkewedNoiseInventsNoFinePattern(string chain)
    {
        // A photomultiplier's pulses: a few photons a sample, each of any height.
        Random random = new(4);
        Footage noisy = Footage.Of(Grey, 24, (_, _, _, _) => Enumerable.Range(0, 20)
            .Sum(_ => random.NextDouble() < 0.1 ? -10 * Math.Log(1 - random.NextDouble()) : 0));
        double deviation = noisy.Distance(Footage.Of(Grey, 24, (_, _, _, _) => 20));

        Footage got = noisy.Cleaned(chain);
        double Fine(int frame, int x, int y) => Math.Abs(got[frame, 0, x, y]
            - (got[frame, 0, x - 1, y] + got[frame, 0, x + 1, y] + got[frame, 0, x, y - 1] + got[frame, 0, x, y + 1]) / 4);

        var inner = Footage.Places(Grey).Where(at => at.X is >= 8 and < 136 && at.Y is >= 8 and < 104);
        Assert.InRange(Enumerable.Range(8, 16).Max(frame => inner.Max(at => Fine(frame, at.X, at.Y))), 0, deviation / 4);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void RarePhotonsKeepTheirLight(string chain)
    {
        Random random = new(5);
        Footage noisy = Footage.Of(Grey, 48, (_, _, _, _) => random.NextDouble() < 0.02 ? 250 : 0);
        static double Light(Footage clip) => Enumerable.Range(0, 48).Average(frame => clip.Mean(frame, 0));

        Assert.InRange(Light(noisy.Cleaned(chain)) / Light(noisy), 0.95, 1.05);
    }

    [Theory]
    [InlineData("auto", 0.85, 16)]
    [InlineData("auto:preset=best", 0.88, 3)]
    public void AFaintSlowSignalKeepsItsHeightAndItsTime(string chain, double leastGain, double mostLag)
    {
        const int Period = 40;
        static bool InPatch(int x, int y) => Math.Abs(x - 70) < 20 && Math.Abs(y - 50) < 20;
        Footage scene = Footage.Scene(Grey, 3 * Period, speed: 0);
        Footage noisy = scene
            .Changed((value, frame, _, x, y) => value + (InPatch(x, y) ? 5 * Math.Sin(Math.Tau * frame / Period) : 0))
            .Noisy(14);
        var core = Footage.Places(Grey).Where(at => Math.Abs(at.X - 70) < 14 && Math.Abs(at.Y - 50) < 14).ToArray();
        Complex Swing(Footage clip) => Enumerable.Range(Period, 2 * Period)
            .Select(frame => Complex.FromPolarCoordinates(
                core.Average(at => clip[frame, 0, at.X, at.Y]), -Math.Tau * frame / Period))
            .Aggregate((sum, term) => sum + term);

        Complex response = Swing(noisy.Cleaned(chain)) / Swing(noisy);

        Assert.InRange(response.Magnitude, leastGain, 1.03);
        Assert.InRange(double.RadiansToDegrees(response.Phase), -mostLag, mostLag);
    }

    [Fact]
    public void AnImpactDoesNotShowBeforeItHappens()
    {
        const int Impact = 45, Contrast = 40;
        static bool InCrater(int x, int y) => double.Hypot(x - 60, y - 50) < 9;
        Footage truth = Footage.Scene(Grey, 90, speed: 0)
            .Changed((value, frame, _, x, y) => value + (frame >= Impact && InCrater(x, y) ? Contrast : 0));
        var crater = Footage.Places(Grey).Where(at => InCrater(at.X, at.Y)).ToArray();

        Footage cleaned = truth.Noisy(14).Cleaned("auto:preset=best");

        Assert.All(Enumerable.Range(Impact - 12, 24), frame => Assert.InRange(
            crater.Average(at => cleaned[frame, 0, at.X, at.Y] - truth[frame, 0, at.X, at.Y]) / Contrast, -0.08, 0.08));
    }
}
