using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Fits;
using VideoDenoise.Formats.Metadata;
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
    private readonly FitsEncoder? _fits;
    private readonly StillEncoder? _still;
    private readonly Notes _stillNotes;
    private Frame? _frame;
    private ReadOnlyMemory<byte> _encoded;

    public ImageEncoder(SinkRequest request)
    {
        _stillNotes = new() { History = request.Clip.Details.History };
        if (ImageFormats.Fits.Names(request.Path))
        {
            ClipDetails details = request.Clip.Details with { Shape = null };
            _fits = new(request with { Clip = request.Clip with { Details = details } });
            return;
        }

        if (!ImageFormats.IsTiff(request.Path))
        {
            _still = new(request.Path, request.Clip.Format);
        }
        else if (request.Encoding.Codec is null)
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
        _frame = frame;
        _deflate?.Encode(frame);
        _encoded = _still is null ? default : ImageComment.Add(_still.Encode(frame), _stillNotes);
    }

    public void WriteTo(OutputFile file)
    {
        if (_tiff is not null)
        {
            file.Write(_tiffHead);
            file.Write(_tiff.Of(_frame!.Picture));
        }
        else if (_deflate is not null)
        {
            DeflateFile tiff = new(file, _layout!);
            tiff.Add(_deflate);
            tiff.Complete();
        }
        else if (_fits is not null)
        {
            _fits.Begin(_frame!);
            file.Write(_fits.Head(1));
            file.Write(_fits.Encode(_frame!));
            file.Write(_fits.Tail(1));
        }
        else
        {
            file.Write(_encoded.Span);
        }
    }

    public void Dispose()
    {
        _tiff?.Dispose();
        _deflate?.Dispose();
        _fits?.Dispose();
        _still?.Dispose();
    }
}
