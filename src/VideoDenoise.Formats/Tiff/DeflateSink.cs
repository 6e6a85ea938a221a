using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Formats.Tiff;

/// <summary>Writes a stack of compressed pages.</summary>
internal sealed class DeflateSink : IFrameSink
{
    private readonly SinkRequest _request;
    private readonly StackLayout _layout;
    private readonly EvenPace _pace;
    private readonly OutputFile _file;
    private readonly DeflateFile _tiff;
    private readonly ParallelEncoder<DeflateEncoder> _encoder;

    /// <summary>Past <paramref name="mostClassicBytes"/> it is a BigTIFF, whatever its name.</summary>
    public DeflateSink(SinkRequest request, long mostClassicBytes = uint.MaxValue)
    {
        if (request.Live)
        {
            throw new UsageException("A compressed stack could not be read if the recording were killed. Leave out "
                + $"--codec for '{request.Path}', or record a sequence such as out/%05d.tif.");
        }

        _request = request;
        _layout = DeflateEncoder.LayoutFor(request, isStill: request.Clip.FrameCount == 1);
        _pace = new(request);
        _file = TiffSink.CreateFile(request);
        _tiff = new(_file, _layout, mostClassicBytes);
        _encoder = new(request, _ => new(request.Clip.Format, _layout), _tiff.Add);
        Losses.TellFormat(request, _layout.Format);
        Losses.TellCompanions(request);
    }

    public void Write(Frame frame, CancellationToken cancellation)
    {
        _pace.Add(frame);
        _encoder.Add(frame);
    }

    public void Complete()
    {
        _encoder.Flush();
        if (_tiff.Complete() && !_layout.IsBig)
        {
            Losses.Tell(_request, "is past 4 GB, so it is a BigTIFF, which ImageJ opens only through Bio-Formats.");
        }

        _file.Commit();
    }

    public void Dispose()
    {
        _encoder.Dispose();
        _file.Dispose();
    }
}
