using OpenCvSharp;

namespace VideoDenoise.Tests.Library;

public sealed class DenoiserTests
{
    [Theory]
    [InlineData(1, 8, 255)]
    [InlineData(3, 8, 255)]
    [InlineData(4, 8, 255)]
    [InlineData(1, 12, 4095)]
    [InlineData(3, 16, 65535)]
    public void A_speck_goes_and_all_else_stays(int channels, int bits, int white)
    {
        using Mat clean = new(9, 11, MatType.MakeType(bits == 8 ? MatType.CV_8U : MatType.CV_16U, channels),
            new Scalar(10, 20, 30, 40));
        using Mat noisy = clean.Clone(), output = new();
        Cv2.Line(noisy, 5, 4, 5, 4, new(white, white, white, 40));
        using Denoiser denoiser = new("rotf") { BitDepth = Math.Max(bits, 9) };

        denoiser.Denoise(noisy, output);

        Assert.Equal(clean.Type(), output.Type());
        Assert.Equal(0, Cv2.Norm(clean, output));
    }

    [Fact]
    public void A_part_of_an_image_is_cleaned_in_place()
    {
        using Mat whole = new(20, 20, MatType.CV_8UC1, Scalar.All(50));
        whole.Set<byte>(2, 2, 255);
        whole.Set<byte>(10, 10, 255);
        using Mat part = new(whole, new Rect(5, 5, 10, 10));
        using Denoiser denoiser = new("median");

        denoiser.Denoise(part, part);

        Assert.Equal((255, 50), (whole.At<byte>(2, 2), whole.At<byte>(10, 10)));
    }

    [Fact]
    public void A_reset_or_another_size_starts_a_new_clip()
    {
        using Mat first = Noise(64, 1), second = Noise(64, 2), other = Noise(40, 3), expected = new(), output = new();
        using Denoiser denoiser = new();
        denoiser.Denoise(first, expected);

        foreach (Action between in (Action[])[denoiser.Reset, () => denoiser.Denoise(other, output)])
        {
            denoiser.Denoise(second, output);
            between();
            denoiser.Denoise(first, output);
            Assert.Equal(0, Cv2.Norm(expected, output));
        }
    }

    [Fact]
    public void What_it_cannot_take_is_refused_with_the_cause()
    {
        using Mat empty = new(), floats = new(4, 4, MatType.CV_32FC1),
            deep = new(4, 4, MatType.CV_16UC1, Scalar.All(4096)), output = new();
        Denoiser denoiser = new("rotf") { BitDepth = 12 };

        Assert.Contains("empty", Assert.Throws<DenoiseException>(() => denoiser.Denoise(empty, output)).Message);
        Assert.Contains("CV_32FC1", Assert.Throws<DenoiseException>(() => denoiser.Denoise(floats, output)).Message);
        Assert.Contains("4096", Assert.Throws<UsageException>(() => denoiser.Denoise(deep, output)).Message);
        Assert.Contains("'rotf'?", Assert.Throws<UsageException>(() => new Denoiser("rtof")).Message);
        Assert.Throws<UsageException>(() => new Denoiser(threads: 0));
        Assert.Throws<UsageException>(() => new Denoiser(threads: 1) { BitDepth = 17 });
        denoiser.Dispose();
        Assert.Throws<ObjectDisposedException>(() => denoiser.Denoise(deep, output));
    }

    private static Mat Noise(int side, int seed)
    {
        Random random = new(seed);
        return Mat.FromPixelData(side, side, MatType.CV_8UC1,
            Enumerable.Range(0, side * side).Select(_ => (byte)random.Next(90, 130)).ToArray());
    }
}
