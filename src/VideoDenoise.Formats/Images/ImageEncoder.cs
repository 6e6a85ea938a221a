using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Sinks;
using VideoDenoise.Formats.Tiff;

namespace VideoDenoise.Formats.Images;

/// <summary>Turns a clip's pictures into whole image files. Where 16 bits fit, samples keep their values.</summary>
internal sealed class ImageEncoder : IFrameEncoder
{
    private readonly StackLayout? _layout;
    private readonly byte[]? _tiffHead;
    private readonly TiffPixels? _tiff;
    private readonly DeflateEncoder? _deflate;
    private readonly StillEncoder? _still;
    private Picture _picture;
    private byte[]? _encoded;

    public ImageEncoder(SinkRequest request)
    {
        if (!ImageFormats.IsTiff(request.Path))
        {
            _still = new(request.Path, request.Clip.Format);
        }
        else if (request.Codec is null)
        {
            _layout = new(request, isStill: true);
            _tiffHead = _layout.Head(1, isComplete: true);
            _tiff = new(request.Clip.Format, _layout);
        }
        else
        {
            _layout = DeflateEncoder.LayoutFor(request, isStill: true);
            _deflate = new(request.Clip.Format, _layout);
        }

        Losses.TellFormat(request, _layout?.Format ?? _still!.Stored);
        Losses.TellCompanions(request);
    }

    /// <summary>The frame must stay as it is until <see cref="WriteTo"/> has been called.</summary>
    public void Encode(Frame frame)
    {
        _picture = frame.Picture;
        _deflate?.Encode(frame);
        _encoded = _still?.Encode(frame);
    }

    public void WriteTo(OutputFile file)
    {
        if (_tiff is not null)
        {
            file.Write(_tiffHead);
            file.Write(_tiff.Of(_picture));
        }
        else if (_deflate is not null)
        {
            DeflateFile tiff = new(file, _layout!);
            tiff.Add(_deflate);
            tiff.Complete();
        }
        else
        {
            file.Write(_encoded);
        }
    }

    public void Dispose()
    {
        _tiff?.Dispose();
        _deflate?.Dispose();
        _still?.Dispose();
    }
}
