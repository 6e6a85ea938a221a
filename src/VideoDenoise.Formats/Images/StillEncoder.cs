using OpenCvSharp;
using VideoDenoise.Filters.Colour;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Images;

/// <summary>Encodes a clip's frames with OpenCV, in the format that a file's name asks for.</summary>
internal sealed class StillEncoder : IDisposable
{
    private readonly string _name;
    private readonly string _extension;
    private readonly ColourConverter _converter;
    private readonly Mat _pixels;

    public StillEncoder(string name, FrameFormat clip)
    {
        _name = name;
        _extension = Path.GetExtension(name).ToLowerInvariant();
        Stored = Nearest(clip, _extension);
        if ((Stored.Layout == Layout.Grey) != (clip.Layout == Layout.Grey))
        {
            throw new UsageException($"A {_extension} file cannot hold {FormatWords.Layout(clip)} frames. Use .png.");
        }

        OpenCvLibrary.Require($"Writing '{name}'", "A .tif needs none.");
        _converter = new(clip, Stored with { BitDepth = clip.BitDepth });
        _pixels = new();
    }

    /// <summary>What the files hold.</summary>
    public FrameFormat Stored { get; }

    public byte[] Encode(Frame frame)
    {
        FrameFormat format = frame.Picture.Format;
        bool isOnePlane = format is { Layout: Layout.Grey, HasAlpha: false };
        Mat image = isOnePlane ? frame.Mat : Interleave(_converter.Convert(frame.Picture));
        if (Stored.BitDepth < format.BitDepth)
        {
            image.ConvertTo(_pixels, MatType.CV_8U, (double)byte.MaxValue / format.MaxValue);
            image = _pixels;
        }

        try
        {
            return Cv2.ImEncode(_extension, image, out byte[] bytes) ? bytes : throw Refusal(null);
        }
        catch (OpenCVException error)
        {
            throw Refusal(error);
        }
    }

    public void Dispose()
    {
        _converter.Dispose();
        _pixels.Dispose();
    }

    private static FrameFormat Nearest(FrameFormat clip, string extension)
    {
        bool isGrey = extension == ".pgm" || (clip.Layout == Layout.Grey && extension != ".ppm");
        return clip with
        {
            Layout = isGrey ? Layout.Grey : Layout.Rgb,
            BitDepth = extension is ".png" or ".pgm" or ".ppm" or ".pnm" ? clip.BitDepth : 8,
            HasAlpha = clip.HasAlpha && extension is ".png" or ".webp",
            ChromaShiftX = 0,
            ChromaShiftY = 0,
        };
    }

    private Mat Interleave(Picture picture)
    {
        // OpenCV writes no grey with alpha.
        if (Stored is { Layout: Layout.Grey, HasAlpha: true })
        {
            picture = new(picture.Format with { Layout = Layout.Rgb }, picture[0], picture[0], picture[0], picture[1]);
        }

        Mats.Merge(picture, _pixels);
        return _pixels;
    }

    private DenoiseException Refusal(Exception? cause) =>
        new($"Cannot write '{_name}': the format does not take these frames. Use .png or .tif.", cause);
}
