using OpenCvSharp;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Text;
using VideoDenoise.Formats.Tiff;

namespace VideoDenoise.Formats.Images;

/// <summary>Turns a clip's pictures into whole image files. Where 16 bits fit, samples keep their values.</summary>
internal sealed class ImageEncoder : IDisposable
{
    private readonly string _name, _extension;
    private readonly FrameFormat _stored;
    private readonly byte[]? _tiffHead;
    private readonly TiffPixels? _tiff;
    private readonly Recaster? _recaster;
    private readonly Mat _mat;

    public ImageEncoder(SinkRequest request)
    {
        OpenCvLibrary.Require();
        _mat = new();
        (_name, _extension) = (request.Path, Path.GetExtension(request.Path).ToLowerInvariant());
        FrameFormat clip = request.Clip.Format;
        if (ImageFormats.IsTiff(_name))
        {
            StackLayout layout = new(request, isStill: true);
            (_stored, _tiffHead, _tiff) = (layout.Format, layout.Head(1, isComplete: true), new(clip, layout));
        }
        else
        {
            _stored = clip with
            {
                Layout = _extension == ".pgm" || (clip.Layout == Layout.Grey && _extension != ".ppm")
                    ? Layout.Grey
                    : Layout.Rgb,
                BitDepth = _extension is ".png" or ".pgm" or ".ppm" or ".pnm" ? clip.BitDepth : 8,
                HasAlpha = clip.HasAlpha && _extension is ".png" or ".webp",
                ChromaShiftX = 0,
                ChromaShiftY = 0,
            };
            _recaster = _stored.Layout == Layout.Grey == (clip.Layout == Layout.Grey)
                ? new(clip, _stored with { BitDepth = clip.BitDepth })
                : throw new UsageException(
                    $"A {_extension} file cannot hold {FormatWords.Layout(clip)} frames. Use .png.");
        }

        Losses.TellFormat(request, _stored);
        Losses.TellCompanions(request);
    }

    public void Write(Picture picture, OutputFile file)
    {
        if (_tiff is not null)
        {
            file.Write(_tiffHead);
            file.Write(_tiff.Of(picture));
        }
        else
        {
            file.Write(Encode(_recaster!.Convert(picture)));
        }
    }

    public void Dispose()
    {
        _tiff?.Dispose();
        _recaster?.Dispose();
        _mat.Dispose();
    }

    private byte[] Encode(Picture picture)
    {
        // OpenCV writes no grey with alpha.
        bool repeatsGrey = _stored is { Layout: Layout.Grey, HasAlpha: true };
        Mats.Merge(
            repeatsGrey
                ? new(picture.Format with { Layout = Layout.Rgb }, picture[0], picture[0], picture[0], picture[1])
                : picture, _mat);
        if (_stored.BitDepth < picture.Format.BitDepth)
        {
            _mat.ConvertTo(_mat, MatType.CV_8U, (double)byte.MaxValue / picture.Format.MaxValue);
        }

        try
        {
            return Cv2.ImEncode(_extension, _mat, out byte[] bytes)
                ? bytes
                : throw new DenoiseException(
                    $"Cannot write '{_name}': the format does not take these frames. Use .png or .tif.");
        }
        catch (OpenCVException error)
        {
            throw new DenoiseException(
                $"Cannot write '{_name}': the format does not take these frames. Use .png or .tif.", error);
        }
    }
}
