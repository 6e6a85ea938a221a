namespace VideoDenoise.Filters.Tests.Auto;

/// <summary>The search for a subject in what was removed.</summary>
public class ResidualTests
{
    private const double Sigma = 8;
    private const int Seen = 14, Column = 70;

    private static readonly FrameFormat Grey = Footage.Shape("grey", 141, 99, depth: 12);

    [Theory]
    [InlineData("auto:strength=3")]
    [InlineData("auto:preset=fast:strength=3")]
    [InlineData("auto:preset=best:strength=3")]
    public void ARemovedFrontIsFoundInItsPlace(string chain)
    {
        Loss loss = Worst(Front(), clip => clip.Cleaned(chain));

        Assert.InRange(loss.Place.X, Column - 5, Column + 5);
        Assert.InRange(loss.Errors, 9, 20);
    }

    [Theory]
    [MemberData(nameof(HarmTests.Presets), MemberType = typeof(HarmTests))]
    public void AFrontThatIsKeptIsNoLoss(string chain) => Assert.Equal(default, Worst(Front(), clip => clip.Cleaned(chain)));

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void NoiseThatIsRemovedWholeIsNoLoss(double impulses) =>
        Assert.Equal(default, Worst(Footage.Of(Grey, 48, (_, _, x, _) => 60 + x).Noisy(Sigma, impulses), clip => clip.Cleaned("auto:strength=4")));

    [Fact]
    public void EveryWidthAndThreadCountFindsWhatTheDefinitionDoes()
    {
        const string Chain = "auto:strength=3";
        Loss defined = Worst(Front(), clip => clip.CleanedByDefinition(Chain));

        Assert.All([(128, 1), (256, 3), (512, 2)], way =>
        {
            Loss found = Worst(Front(), clip => clip.Cleaned(Chain, threads: way.Item2, bits: way.Item1));
            Assert.Equal(defined.Place, found.Place);
            Assert.Equal(defined.Errors, found.Errors, tolerance: 0.05);
        });
    }

    private static Footage Front() =>
        Footage.Of(Grey, Seen + 2, (frame, _, x, _) => 100 - (frame == Seen ? 1.4 * Sigma * Math.Exp(-Math.Pow(x - Column, 2) / 3) : 0)).Noisy(Sigma);

    private static Loss Worst(Footage noisy, Func<Footage, Footage> clean)
    {
        LossLog log = new(new(0, 0, Grey.Width, Grey.Height), layer: 0, counts: _ => true);
        clean(noisy with { Told = context => context with { Losses = log } });
        log.Close(frame: 0);
        return log.Worst.SingleOrDefault();
    }
}
