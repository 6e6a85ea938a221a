using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Formats.NumPy;

/// <summary>
/// Writes <c>.npy</c> to a pipe, where no header can be put right afterwards: one array if the count of frames is
/// known, and otherwise an array for each frame.
/// </summary>
internal sealed class NpyStreamSink : IFrameSink
{
    private readonly SinkRequest _request;
    private readonly PipeOutput _output;
    private readonly NpyEncoder _encoder;
    private readonly EvenPace _pace;
    private readonly long? _promised;
    private readonly byte[] _header;
    private readonly int _layers;
    private long _written;

    public NpyStreamSink(SinkRequest request)
    {
        (_request, _layers) = (request, request.Clip.Axes.Layers);
        _output = new(request);
        _encoder = new(request);
        _pace = new(request);
        _promised = request.CountIsExact ? request.Clip.FrameCount : null;
        _header = _promised is { } count ? _encoder.Head(count) : _encoder.HeadOfTimePoint();
    }

    public void Write(Frame frame, CancellationToken cancellation)
    {
        if (_written / _layers == _promised)
        {
            throw new DenoiseException($"The input has more than the {_promised} frames that it lists, and that the "
                + "array's header has announced. Write a .npy file.");
        }

        if (_written == 0 || (_promised is null && _written % _layers == 0))
        {
            _output.Write(_header, cancellation);
        }

        _pace.Add(frame);
        _output.Write(_encoder.Encode(frame), cancellation);
        _written++;
    }

    public void Complete()
    {
        if (_written / _layers < _promised)
        {
            Losses.Tell(_request, $"ends after {_written / _layers} of the {_promised} frames that its header announced.");
        }

        _output.Complete();
    }

    public void Dispose()
    {
        _output.Dispose();
        _encoder.Dispose();
    }
}
