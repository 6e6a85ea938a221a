using VideoDenoise.Auditing;
using VideoDenoise.Tests.Planning;

namespace VideoDenoise.Tests.Auditing;

/// <summary>A camera with a black level of 100 and four counts an electron, on a part of the scene that has 50 electrons.</summary>
public sealed class SceneNoiseTests
{
    private const int Width = 4000;
    private const float Level = 300;

    private readonly PlaneStack _raw = new(new(Width, 1), 1);
    private readonly SceneNoise _noise;

    public SceneNoiseTests()
    {
        (PlaneStack scene, Chance chance) = (new(_raw.Size, 1), new(1));
        scene[0].Fill(Level);
        foreach (ref float sample in _raw[0])
        {
            sample = (float)(Level + Sigma(Level) * chance.Normal());
        }

        NoiseAtLevel[] knots = [.. Enumerable.Range(2, 8).Select(i => new NoiseAtLevel(100 * i, Sigma(100 * i)))];
        _noise = new(scene, _raw, new("grey", 30, knots, [30, 30, 30, 30]), new(Width, 1, Layout.Grey, 12));
    }

    [Theory]
    [InlineData(400)]
    [InlineData(-100)]
    public void A_probe_has_the_noise_of_its_own_brightness(float height)
    {
        float[] added = [.. Enumerable.Repeat(height, Width)];

        _noise.AddShotNoise(added, 0, 0);

        double power = added.Select((value, x) => Math.Pow(_raw[0][x] + value - Level - height, 2)).Average();
        Assert.InRange(Math.Sqrt(power) / Sigma(Level + height), 0.96, 1.04);
    }

    [Fact]
    public void A_dark_probe_may_take_light_but_not_the_black_level() => Assert.InRange(_noise.Room(0, 0, 0), 115, 125);

    private static double Sigma(double level) => Math.Sqrt(4 * (level - 100));
}
