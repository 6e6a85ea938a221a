using OpenCvSharp;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Png;

namespace VideoDenoise.Tests.Formats;

public class PngTests : FolderTests
{
    [Theory]
    [InlineData(false, 8, false, 1), InlineData(false, 12, false, 67), InlineData(true, 8, false, 67)]
    [InlineData(true, 8, true, 33), InlineData(true, 16, false, 500), InlineData(true, 16, true, 9)]
    public void OpenCv_reads_every_sample_that_we_encode(bool isColour, int depth, bool hasAlpha, int side)
    {
        FrameFormat format = new(side, side, isColour ? Layout.Rgb : Layout.Grey, depth) { HasAlpha = hasAlpha };
        using PictureBuffer given = new(format), read = new(format);
        PngEncoder encoder = new(format);

        foreach (byte[] frame in Footage.Noise(format, 2).Frames.Append(new byte[format.ByteCount]))
        {
            frame.CopyTo(given.Bytes);
            foreach (byte[] file in new[] { encoder.Encode(given.Picture).ToArray(), PngEncoder.Compact(given.Picture) })
            {
                using Mat image = Cv2.ImDecode(file, ImreadModes.Unchanged);
                Mats.Split(image, read.Picture);
                Assert.Equal(frame, read.Bytes);
            }
        }
    }

    [Fact]
    public void A_flat_picture_takes_far_less_than_a_bit_a_sample()
    {
        using PictureBuffer black = new(new(512, 512, Layout.Grey));

        Assert.InRange(new PngEncoder(black.Picture.Format).Encode(black.Picture).Length, 1, 512 * 512 / 64);
    }
}
