using OpenCvSharp;
using VideoDenoise.Formats.Imaging;

namespace VideoDenoise.Tests.Imaging;

public class MatsTests
{
    [Theory, MemberData(nameof(Types))]
    public void Planes_are_the_channels_that_OpenCV_splits_at_every_row_length(int depth, int channels)
    {
        for (int width = 1; width <= 50; width++)
        {
            using Mat whole = new(5, width + 3, MatType.MakeType(depth, channels));
            Cv2.Randu(whole, Scalar.All(0), Scalar.All(depth == MatType.CV_8U ? 256 : 65536));
            using Mat region = new(whole, new Rect(2, 1, width, 3));
            using PictureBuffer buffer = new(Mats.FormatOf(region));

            Mats.Split(region, buffer.Picture);

            for (int plane = 0; plane < channels; plane++)
            {
                using Mat expected = region.ExtractChannel(channels >= 3 && plane < 3 ? 2 - plane : plane);
                expected.ConvertTo(expected, MatType.CV_32S);
                for (int i = 0; i < 3 * width; i++)
                {
                    Assert.Equal(expected.At<int>(i / width, i % width),
                        buffer.Picture.Get(plane, i % width, i / width));
                }
            }

            using Mat merged = new();
            Mats.Merge(buffer.Picture, merged);
            Assert.Equal(0, Cv2.Norm(region, merged, NormTypes.INF));
        }
    }

    public static MatrixTheoryData<int, int> Types => new([MatType.CV_8U, MatType.CV_16U], [1, 2, 3, 4]);

    [Fact]
    public void Floats_and_empty_matrices_are_refused()
    {
        using Mat floats = new(2, 2, MatType.CV_32FC1), empty = new();
        Assert.Contains("CV_32FC1", Assert.Throws<DenoiseException>(() => Mats.FormatOf(floats)).Message);
        Assert.Contains("empty", Assert.Throws<DenoiseException>(() => Mats.FormatOf(empty)).Message);
    }

    [Theory]
    [InlineData("Rggb", 8, 7, 5)]
    [InlineData("Grbg", 12, 2, 2)]
    [InlineData("Gbrg", 16, 40, 9)]
    [InlineData("Bggr", 10, 3, 4)]
    public void A_flat_mosaic_becomes_its_colour_up_to_the_edges(string pattern, int depth, int width, int height)
    {
        FrameFormat format = new(width, height, Layout.Bayer, depth) { Pattern = Enum.Parse<BayerPattern>(pattern) };
        int[] colour = [format.MaxValue, 100, 7];
        using Demosaicer demosaicer = new(format);
        using PictureBuffer mosaic = new(format), rgb = new(demosaicer.RgbFormat);
        (int X, int Y)[] pixels = [.. Enumerable.Range(0, width * height).Select(i => (i % width, i / width))];
        foreach ((int x, int y) in pixels)
        {
            mosaic.Picture.Set(0, x, y, colour["rgb".IndexOf(char.ToLowerInvariant(pattern[y % 2 * 2 + x % 2]))]);
        }

        demosaicer.ToRgb(mosaic.Picture, rgb.Picture);

        Assert.All(pixels,
            p => Assert.Equal(colour, Enumerable.Range(0, 3).Select(plane => rgb.Picture.Get(plane, p.X, p.Y))));
    }
}
