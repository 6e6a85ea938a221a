using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Tiff;

namespace VideoDenoise.Formats.Images;

/// <summary>Turns a clip's pictures into whole image files. Where 16 bits fit, samples keep their values.</summary>
internal sealed class ImageEncoder : IDisposable
{
    private readonly byte[]? _tiffHead;
    private readonly TiffPixels? _tiff;
    private readonly StillEncoder? _still;

    public ImageEncoder(SinkRequest request)
    {
        if (ImageFormats.IsTiff(request.Path))
        {
            StackLayout layout = new(request, isStill: true);
            _tiffHead = layout.Head(1, isComplete: true);
            _tiff = new(request.Clip.Format, layout);
            Losses.TellFormat(request, layout.Format);
        }
        else
        {
            _still = new(request.Path, request.Clip.Format);
            Losses.TellFormat(request, _still.Stored);
        }

        Losses.TellCompanions(request);
    }

    public void Write(Frame frame, OutputFile file)
    {
        if (_tiff is not null)
        {
            file.Write(_tiffHead);
            file.Write(_tiff.Of(frame.Picture));
        }
        else
        {
            file.Write(_still!.Encode(frame));
        }
    }

    public void Dispose()
    {
        _tiff?.Dispose();
        _still?.Dispose();
    }
}
