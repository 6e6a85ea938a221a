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
    [InlineData("Grey", 12, 6, 4, 6)]
    [InlineData("Rgb", 8, 6, 12, 6)]
    [InlineData("Yuv", 8, 6, 6, 6)]
    [InlineData("Yuv", 10, 5, 1, 32)]
    public unsafe void A_pooled_frame_keeps_one_Mat_over_its_own_memory(
        string layout, int depth, int width, int rows, int columns)
    {
        int shift = layout == "Yuv" ? 1 : 0;
        using FramePool pool =
            new(new(width, 4, Enum.Parse<Layout>(layout), depth) { ChromaShiftX = shift, ChromaShiftY = shift });
        Frame frame = pool.Rent();
        Mat mat = frame.Mat;

        mat.SetTo(Scalar.All(200));

        Assert.Equal((rows, columns), (mat.Rows, mat.Cols));
        Assert.Equal((nint)frame.Picture[0].Pointer<byte>(0), mat.Data);
        Assert.Equal(frame.Bytes.Length, mat.Total() * mat.ElemSize());
        Assert.Equal(200, frame.Picture.Get(0, width - 1, 3));
        pool.Return(frame);
        Assert.Same(mat, pool.Rent().Mat);
    }
}
