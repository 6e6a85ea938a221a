using OpenCvSharp;

namespace VideoDenoise.Formats.Imaging;

/// <summary>
/// Copies between grey or RGB pictures and OpenCV's interleaved grey, BGR and BGRA matrices. No sample changes.
/// </summary>
internal static unsafe class Mats
{
    /// <summary>The format that holds a matrix. Two channels are grey and alpha.</summary>
    /// <exception cref="DenoiseException">
    /// The matrix is empty, or its samples are not unsigned 8- or 16-bit integers.
    /// </exception>
    public static FrameFormat FormatOf(Mat mat)
    {
        if (mat.Empty() || mat.Dims != 2)
        {
            throw new DenoiseException("The image is empty or not two-dimensional. Give one with rows and columns.");
        }

        int channels = mat.Channels();
        if ((mat.Depth() != MatType.CV_8U && mat.Depth() != MatType.CV_16U) || channels > 4)
        {
            throw new DenoiseException(
                $"The image's type is {mat.Type()}. Convert it to 1 to 4 channels of unsigned 8- or 16-bit samples.");
        }

        Layout layout = channels >= 3 ? Layout.Rgb : Layout.Grey;
        return new(mat.Cols, mat.Rows, layout, 8 * mat.ElemSize1()) { HasAlpha = channels % 2 == 0 };
    }

    /// <summary>Fills a picture of the matrix's size, channels and sample size.</summary>
    public static void Split(Mat mat, Picture picture)
    {
        FrameFormat format = picture.Format;
        if (mat.Cols != format.Width || mat.Rows != format.Height || mat.Type() != TypeOf(format))
        {
            throw new ArgumentException("The matrix and the picture differ in size or type.", nameof(mat));
        }

        Interleaver interleaver = new(format, ChannelOrder.Bgr);
        Plane pixels = View(mat);
        for (int y = 0; y < format.Height; y++)
        {
            interleaver.Split(pixels.Row<byte>(y), picture, y);
        }
    }

    /// <summary>Fills a matrix, which is given the picture's size and type unless it has them.</summary>
    public static void Merge(Picture picture, Mat mat)
    {
        FrameFormat format = picture.Format;
        mat.Create(format.Height, format.Width, TypeOf(format));
        Interleaver interleaver = new(format, ChannelOrder.Bgr);
        Plane pixels = View(mat);
        for (int y = 0; y < format.Height; y++)
        {
            interleaver.Merge(picture, y, pixels.Row<byte>(y));
        }
    }

    private static MatType TypeOf(FrameFormat format) => format.Layout == Layout.Yuv
        ? throw new ArgumentException("YUV has no interleaved form: convert it to RGB.", nameof(format))
        : MatType.MakeType(format.BitDepth > 8 ? MatType.CV_16U : MatType.CV_8U, format.PlaneCount);

    private static Plane View(Mat mat) => new(mat.DataPointer, mat.Cols * mat.ElemSize(), mat.Rows, (nint)mat.Step());
}
