using VideoDenoise.Cli.Comparing;
using VideoDenoise.Filters.Metrics;
using VideoDenoise.Filters.Stripes;

namespace VideoDenoise.Tests.Tools;

public sealed class MetricsTests
{
    // The figures are scikit-image 0.19.3's for the same pictures: peak_signal_noise_ratio, structural_similarity with
    // gaussian_weights=True and use_sample_covariance=False, and rgb2lab for NCD.
    [Theory]
    [InlineData(1, 8, 37, 150, 26.664814, 0.977761, 10.297838, 0.084947)]
    [InlineData(3, 8, 70, 45, 26.616395, 0.977244, 10.323386, 0.089715)]
    [InlineData(1, 12, 64, 64, 26.663080, 0.977358, 165.383301, 0.084736)]
    [InlineData(3, 16, 33, 75, 26.533261, 0.975741, 2684.983704, 0.096464)]
    public void Scores_agree_with_scikit_image(
        int channels, int bits, int width, int height, double psnr, double ssim, double mae, double ncd)
    {
        FrameFormat format = new(width, height, channels == 1 ? Layout.Grey : Layout.Rgb, bits);
        int Scaled(int level) => (int)Math.Floor(level * format.MaxValue / 255.0);
        int Truth(int c, int x, int y) => Scaled((x * x + 3 * y * (c + 1) + x * y / 4) % 200 + 21);
        using PictureBuffer truth = Draw(format, Truth),
            result =
                Draw(format, (c, x, y) => Truth(c, x, y) + Scaled((x * 73 + y * 151 + c * 37 + x * y * 11) % 41 - 20));

        Score score = Compare(truth, result);

        Assert.Equal(psnr, score.Psnr(format.MaxValue), tolerance: 1e-6);
        Assert.Equal(ssim, score.Ssim, tolerance: 1e-6);
        Assert.Equal(mae, score.Mae, tolerance: 1e-6);
        Assert.Equal(ncd, score.Ncd, tolerance: 1e-4);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 70)]
    [InlineData(10, 3)]
    public void A_picture_of_any_size_is_perfect_against_itself(int width, int height)
    {
        using PictureBuffer picture = Draw(new(width, height, Layout.Yuv) { ChromaShiftX = 1, ChromaShiftY = 1 },
            (c, x, y) => 50 + c + 9 * x + y);

        Score score = Compare(picture, picture);

        Assert.Equal((double.PositiveInfinity, 0, 0), (score.Psnr(255), score.Mae, score.Ncd));
        Assert.Equal(1, score.Ssim, tolerance: 1e-9);
    }

    [Theory]
    [InlineData(8, 257)]
    [InlineData(12, 1)]
    public void The_same_picture_in_16_bits_has_no_error_stretched_or_not(int bits, int factor)
    {
        using PictureBuffer truth = Draw(new(20, 12, Layout.Grey, bits), (_, x, y) => x * y),
            result = Draw(new(20, 12, Layout.Grey, 16), (_, x, y) => x * y * factor);

        Assert.Equal(0, Compare(truth, result).Mae, tolerance: 1e-9);
    }

    private static Score Compare(PictureBuffer truth, PictureBuffer result)
    {
        using StripeWorkers workers = new(3);
        using FrameComparer comparer = new(truth.Picture, result.Picture, workers, _ => { });
        return comparer.Score(truth.Picture, result.Picture);
    }

    private static PictureBuffer Draw(FrameFormat format, Func<int, int, int, int> sample)
    {
        PictureBuffer buffer = new(format);
        for (int plane = 0; plane < format.PlaneCount; plane++)
        {
            for (int i = 0, width = format.PlaneWidth(plane); i < width * format.PlaneHeight(plane); i++)
            {
                buffer.Picture.Set(plane, i % width, i / width, sample(plane, i % width, i / width));
            }
        }

        return buffer;
    }
}
