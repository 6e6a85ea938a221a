using System.Drawing;
using VideoDenoise.Live.Triggering;

namespace VideoDenoise.Tests.Live.Triggering;

public sealed class ChangeTests
{
    private const int Side = 64, Onset = 50;

    [Theory]
    [InlineData("white"), InlineData("rows"), InlineData("flicker"), InlineData("uneven")]
    [InlineData("impulses"), InlineData("blurred"), InlineData("photons"), InlineData("mains"), InlineData("rectified")]
    public void Noise_fires_nothing(string noise)
    {
        // The limits are least sure just after the start, so most frames go to that.
        Assert.All(Enumerable.Range(0, 9), seed => Assert.Null(FirstFiring(noise, seed, seed == 0 ? 500 : 40, (_, _, _) => 0)));
    }

    [Theory]
    [InlineData("white", 0.5, 2, 16), InlineData("white", -0.3, 4, 16), InlineData("white", 1, 0.1, 120)]
    [InlineData("rows", 1, 2, 16), InlineData("flicker", 1, 2, 24), InlineData("blurred", 2, 2, 16), InlineData("mains", 1, 2, 16)]
    [InlineData("rectified", 1, 2, 16)]
    public void A_faint_front_fires_before_it_has_crossed(string noise, double sigmas, double speed, int within) =>
        Assert.InRange(FirstFiring(noise, 1, Onset + 200, (t, x, _) => x < t * speed ? sigmas : 0) ?? -1, 0, within);

    [Fact]
    public void A_thin_slanted_front_fires() =>
        Assert.InRange(FirstFiring("white", 1, 100, (t, x, y) => x + y / 2 - 4 * t is -1 or -2 ? -5 : 0) ?? -1, 0, 6);

    [Fact]
    public void So_does_a_faint_one_that_is_curved() => Assert.InRange(
        FirstFiring("white", 1, 100, (t, x, y) => Math.Abs(double.Hypot(x, y) - 6 * t) < 1.5 ? -2 : 0) ?? -1, 0, 10);

    [Fact]
    public void A_spark_of_one_frame_fires_in_that_frame() =>
        Assert.Equal(0, FirstFiring("white", 1, 100, (t, x, y) => t == 0 && x is >= 22 and < 26 && y is >= 38 and < 42 ? 8 : 0));

    [Theory, InlineData(1, 0, 0), InlineData(0, 0.2, 150)]
    public void Light_that_steps_or_swells_too_far_for_a_flicker_fires(double step, double sigmasPerFrame, int within) =>
        Assert.InRange(FirstFiring("white", 1, Onset + 200, (t, _, _) => step + t * sigmasPerFrame) ?? -1, 0, within);

    [Theory, InlineData("mains"), InlineData("rectified")]
    public void A_step_in_flickering_light_fires(string noise) => Assert.Equal(0, FirstFiring(noise, 1, 100, (_, _, _) => 1));

    [Fact]
    public void A_cosmic_ray_in_one_pixel_does_not() =>
        Assert.Null(FirstFiring("white", 1, 200, (t, x, y) => (t, x, y) == (0, 30, 30) ? 300 : 0));

    [Theory, InlineData(0, 0), InlineData(32, null)]
    public void Only_the_region_counts(int left, int? firing) =>
        Assert.Equal(firing, FirstFiring("white", 1, 100, (_, x, _) => x < 32 ? 2 : 0, new(left, 8, 32, 32)));

    [Fact]
    public void The_end_of_a_bright_event_is_not_learnt_as_noise()
    {
        NoisyScene scene = new("white", Side, 1);
        ChangeDetector detector = new(scene.Format, null);
        using PictureBuffer buffer = new(scene.Format);

        int[] firings = [.. Enumerable.Range(0, 100).Where(t =>
        {
            scene.Fill(buffer.Picture, (_, _) => t < 5 ? 100 : t == 80 ? 1 : 0);
            return detector.Test(buffer.Picture) is not null;
        })];

        Assert.Equal([80], firings);
    }

    [Fact]
    public void Samples_that_are_no_numbers_neither_fire_nor_blind_it()
    {
        FrameFormat format = new FrameFormat(16, 16, Layout.Grey).AsFloat();
        ChangeDetector detector = new(format, null);
        using PictureBuffer buffer = new(format);
        Random random = new(1);

        int[] firings = [.. Enumerable.Range(0, 60).Where(t =>
        {
            for (int y = 0; y < 16; y++)
            {
                float[] row = [.. Enumerable.Range(0, 16).Select(_ =>
                    random.Next(20) == 0 ? float.NaN : 1e-4f * (random.NextSingle() + (t == 50 ? 1 : 0)))];
                SampleRows.Write(row, buffer.Picture, 0, y);
            }

            return detector.Test(buffer.Picture) is not null;
        })];

        Assert.Equal([50], firings);
    }

    // Counted from the signal's onset, as its time is.
    private static int? FirstFiring(string noise, int seed, int frames, Func<int, int, int, double> signal, Rectangle? region = null)
    {
        NoisyScene scene = new(noise, Side, seed);
        ChangeDetector detector = new(scene.Format, region);
        using PictureBuffer buffer = new(scene.Format);
        for (int t = -Onset; t < frames - Onset; t++)
        {
            scene.Fill(buffer.Picture, t < 0 ? null : (x, y) => signal(t, x, y));
            if (detector.Test(buffer.Picture) is not null)
            {
                return t;
            }
        }

        return null;
    }
}
