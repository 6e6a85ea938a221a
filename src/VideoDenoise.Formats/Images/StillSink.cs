using VideoDenoise.Formats.Files;

namespace VideoDenoise.Formats.Images;

/// <summary>One image.</summary>
internal sealed class StillSink : IFrameSink
{
    private readonly OutputFile _file;
    private readonly ImageEncoder _encoder;
    private bool _isWritten;

    public StillSink(SinkRequest request)
    {
        if (request.Clip.FrameCount > 1 || request.Live)
        {
            throw TooMany(request.Path);
        }

        _file = new(request);
        try
        {
            _encoder = new(request);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public void Write(Frame frame, CancellationToken cancellation)
    {
        if (_isWritten)
        {
            throw TooMany(_file.Name);
        }

        _encoder.Encode(frame);
        _encoder.WriteTo(_file);
        _isWritten = true;
    }

    public void Complete() => _file.Commit();

    public void Dispose()
    {
        _file.Dispose();
        _encoder.Dispose();
    }

    private static UsageException TooMany(string name) => new(
        $"'{name}' holds one frame, but there are more. Write a sequence such as "
        + $"out/%05d{Path.GetExtension(name)}, a .tif stack or a video, or add --frames 1.");
}
