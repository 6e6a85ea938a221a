using VideoDenoise.Filters.Tests.Papers;

namespace VideoDenoise.Filters.Tests.Colour;

public class DemosaicingTests
{
    public static TheoryData<string> Patterns => [.. Enum.GetNames<BayerPattern>()];

    [Theory, MemberData(nameof(Patterns))]
    public void Every_width_agrees_with_the_definition_at_every_row_length(string pattern)
    {
        for (int width = 1; width <= 66; width++)
        {
            FrameFormat format = Format(pattern, width, height: 1 + width % 11, depth: 8 + 4 * (width % 3));
            var mosaic = Image.Noisy(format, offset: width % 2 * 130);
            Image defined = mosaic.Through(Demosaicing.Scalar, Yuv.RgbFormat(format));
            foreach (int bits in new[] { 128, 256, 512 })
            {
                Assert.Equal(0, Demosaiced(mosaic, bits).CountOff(defined, 1));
            }
        }
    }

    [Theory, MemberData(nameof(Patterns))]
    public void Measured_samples_keep_their_values(string pattern)
    {
        var mosaic = Image.Noisy(Format(pattern, 41, 23, 16), impulses: 1);

        Assert.Equal(mosaic.Samples, Sampled(Demosaiced(mosaic), pattern).Samples);
    }

    [Theory]
    [InlineData("Rggb", 8, 7, 5)]
    [InlineData("Grbg", 12, 2, 2)]
    [InlineData("Gbrg", 16, 40, 9)]
    [InlineData("Bggr", 10, 3, 4)]
    public void A_flat_mosaic_becomes_its_colour_up_to_the_edges(string pattern, int depth, int width, int height)
    {
        FrameFormat format = new(width, height, Layout.Rgb, depth);
        int[] colour = [format.MaxValue, 100, 7];
        var flat = Image.Of(format, (plane, _, _) => colour[plane]);

        Assert.Equal(flat.Samples, Demosaiced(Sampled(flat, pattern)).Samples);
    }

    // Bilinear interpolation is off by half the step here.
    [Theory, MemberData(nameof(Patterns))]
    public void Sharp_stripes_get_no_zipper_and_no_false_colour(string pattern)
    {
        foreach (bool areUpright in new[] { true, false })
        {
            var stripes = Image.Of(
                new(30, 30, Layout.Rgb, 12), (plane, x, y) => 300 * plane + (areUpright ? x : y) / 5 % 2 * 3000);

            Assert.Equal(stripes.Samples, Demosaiced(Sampled(stripes, pattern)).Samples);
        }
    }

    private static FrameFormat Format(string pattern, int width, int height, int depth) =>
        new(width, height, Layout.Bayer, depth) { Pattern = Enum.Parse<BayerPattern>(pattern) };

    private static Image Sampled(Image rgb, string pattern) => Image.Of(
        Format(pattern, rgb.Format.Width, rgb.Format.Height, rgb.Format.BitDepth),
        (_, x, y) => rgb["rgb".IndexOf(char.ToLowerInvariant(pattern[y % 2 * 2 + x % 2])), x, y]);

    private static Image Demosaiced(Image mosaic, int? bits = null)
    {
        using IDemosaicer demosaicer = Demosaicing.For(mosaic.Format, bits ?? VectorBits.Best);
        return mosaic.Through(demosaicer.ToRgb, Yuv.RgbFormat(mosaic.Format));
    }
}
