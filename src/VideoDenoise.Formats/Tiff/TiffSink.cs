using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Formats.Tiff;

/// <summary>Writes an ImageJ stack a page at a time: as TIFF, or past 4 GB as BigTIFF.</summary>
internal sealed class TiffSink : IFrameSink
{
    private const int LiveUpdateMs = 250;

    private readonly bool _isLive;
    private readonly StackLayout _layout;
    private readonly OutputFile _file;
    private readonly TiffPixels _pixels;
    private readonly EvenPace _pace;
    private long _pages, _nextUpdate;

    public TiffSink(SinkRequest request)
    {
        (_isLive, _layout, _pace, _file) = (request.Live, new(request), new(request), new(request));
        if (_file.IsSpecial)
        {
            throw new UsageException(
                $"'{request.Path}' is a pipe or a device, but a TIFF stack needs a file. Name one, or write Y4M.");
        }

        _pixels = new(request.Clip.Format, _layout.Format);
        Losses.TellFormat(request, _layout.Format);
        Losses.TellCompanions(request);
    }

    public void Write(Frame frame, CancellationToken cancellation)
    {
        _pace.Add(frame);
        _file.Write(_pixels.Of(frame.Picture), _layout.PixelsOffset + _pages++ * _layout.Format.ByteCount);

        // With its count up to date, a recording that is killed is a stack with one directory, as ImageJ writes them.
        if (_isLive && Environment.TickCount64 >= _nextUpdate)
        {
            _nextUpdate = Environment.TickCount64 + LiveUpdateMs;
            _file.Write(_layout.Head(_pages, isComplete: false), 0);
        }
    }

    public void Complete()
    {
        long offset = _layout.PixelsOffset + _pages * _layout.Format.ByteCount;
        foreach (ReadOnlyMemory<byte> part in _layout.Tail(_pages))
        {
            _file.Write(part.Span, offset);
            offset += part.Length;
        }

        _file.Write(_layout.Head(_pages, isComplete: true), 0);
        _file.Commit();
    }

    public void Dispose()
    {
        _file.Dispose();
        _pixels.Dispose();
    }
}
