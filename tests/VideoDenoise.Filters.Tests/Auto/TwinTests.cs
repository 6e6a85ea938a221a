namespace VideoDenoise.Filters.Tests.Auto;

public class TwinTests
{
    private static readonly int[] Widths = [128, 256, 512];

    [Theory]
    [InlineData("auto", "rgb", 70, 37, 0.05)]
    [InlineData("auto", "420", 67, 42, 0)]
    [InlineData("auto", "bayer", 71, 35, 0.05)]
    [InlineData("auto:preset=fast", "422", 69, 43, 0)]
    [InlineData("auto:preset=fast", "grey", 130, 21, 0.05)]
    [InlineData("auto:preset=best", "grey", 40, 33, 0)]
    [InlineData("auto:preset=best", "grey", 48, 34, 0)]
    public void EveryWidthAgreesWithTheDefinition(
        string chain, string layout, int width, int height, double impulses) =>
        AssertAgrees(chain, Footage.Scene(Footage.Shape(layout, width, height, depth: 16), 3).Noisy(10, impulses));

    // Long enough for the past to count for far more than a frame, and for the slow means to move.
    [Theory]
    [InlineData("auto:preset=fast")]
    [InlineData("auto")]
    [InlineData("auto:preset=best:window=8")]
    public void EveryWidthAgreesWithTheDefinitionInACalmScene(string chain) =>
        AssertAgrees(chain, Footage.Scene(Footage.Shape("grey", 40, 24, depth: 16), 14, speed: 0.1).Noisy(10));

    [Theory]
    [InlineData("auto:preset=fast")]
    [InlineData("auto")]
    [InlineData("auto:preset=best")]
    [InlineData("auto:temporal=off:strength=0.7")]
    public void TilesSideBySideAgreeWithTheDefinition(string chain) =>
        AssertAgrees(chain, Footage.Scene(Footage.Shape("grey", 1045, 8, depth: 16), 2, speed: 5).Noisy(10));

    [Theory]
    [InlineData("auto", "420")]
    [InlineData("auto", "bayer")]
    [InlineData("auto:preset=fast", "410")]
    public void TinyFramesAgreeWithTheDefinition(string chain, string layout)
    {
        foreach (var (width,
            height) in new[] { (1, 1), (2, 1), (1, 7), (3, 3), (5, 18), (12, 12), (13, 4), (17, 14), (29, 2), (62, 5) })
        {
            AssertAgrees(chain, Footage.Scene(Footage.Shape(layout, width, height, depth: 16), 2).Noisy(10));
        }
    }

    [Theory]
    [InlineData("auto", "420", 0, 77, 1.3)]
    [InlineData("auto", "420", 0, 530, 0.1)]
    [InlineData("auto", "bayer", 0.05, 77, 1.3)]
    [InlineData("auto:preset=fast", "rgb", 0.05, 77, 1.3)]
    [InlineData("auto:preset=fast", "grey", 0, 77, 0.1)]
    [InlineData("auto:preset=best", "grey", 0, 77, 1.3)]
    [InlineData("auto:preset=best", "grey", 0, 77, 0.1)]
    public void ThreadCountChangesNothing(string chain, string layout, double impulses, int width, double speed)
    {
        Random random = new(2);
        double[] rows = [.. Enumerable.Range(0, 4 * 531).Select(_ => 6 * Footage.Gaussian(random))];
        Footage noisy = Footage.Scene(Footage.Shape(layout, width, 531, depth: 12), 4, speed: speed).Noisy(10, impulses)
            .Changed((value, frame, _, x, y) => x == 20 && y % 50 == 9 ? 255 : value + rows[frame * 531 + y]);

        Footage alone = noisy.Cleaned(chain);

        Assert.Equal(0, alone.Distance(noisy.Cleaned(chain, threads: 2)));
        Assert.Equal(0, alone.Distance(noisy.Cleaned(chain, threads: 7)));
    }

    // Rounding can tip a threshold or a motion vector's phase, which moves a few pixels a little.
    private static void AssertAgrees(string chain, Footage noisy)
    {
        Footage defined = noisy.CleanedByDefinition(chain);
        foreach (int bits in Widths)
        {
            Footage cleaned = noisy.Cleaned(chain, bits: bits);
            double distance = defined.Distance(cleaned), worst = defined.WorstDistance(cleaned);
            Assert.True(
                distance < 0.02 && worst < 0.5,
                $"{noisy.Format.Width}x{noisy.Format.Height} differs by {distance}, at worst {worst}, at {bits} bits.");
        }
    }
}
