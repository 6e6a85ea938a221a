using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Sinks;

namespace VideoDenoise.Formats.Raw;

/// <summary>Writes what a <see cref="RawEncoder"/> makes, and the header again once the count is known.</summary>
internal sealed class RawSink : IFrameSink
{
    private const int LiveUpdateMs = 250;

    private readonly OutputFile _file;
    private readonly RawEncoder _encoder;
    private readonly EvenPace? _pace;
    private readonly int _layers;
    private long _written, _end, _nextUpdate;

    public RawSink(SinkRequest request, Func<SinkRequest, RawEncoder> createEncoder)
    {
        _file = new(request);
        try
        {
            _encoder = _file.IsSpecial
                ? throw new UsageException(
                    $"'{request.Path}' is a pipe or a device, but its format needs a file. Name one, or write Y4M.")
                : createEncoder(request);
        }
        catch
        {
            _file.Dispose();
            throw;
        }

        _pace = _encoder.KeepsTimes ? null : new(request);
        _layers = request.Clip.Axes.Layers;
    }

    private long TimePoints => _written / _layers;

    public void Write(Frame frame, CancellationToken cancellation)
    {
        if (_written == 0)
        {
            _encoder.Begin(frame);
            Append(_encoder.Head(1));
        }

        _pace?.Add(frame);
        Append(_encoder.Encode(frame));
        _written++;

        // With its count up to date, a recording that is killed can be read.
        if (_encoder.Request.Live && Environment.TickCount64 >= _nextUpdate)
        {
            _nextUpdate = Environment.TickCount64 + LiveUpdateMs;
            _file.Write(_encoder.Head(TimePoints), 0);
        }
    }

    public void Complete()
    {
        if (_written > 0)
        {
            Append(_encoder.Tail(TimePoints));
            _file.Write(_encoder.Head(TimePoints), 0);
        }

        _file.Commit();
    }

    public void Dispose()
    {
        _file.Dispose();
        _encoder.Dispose();
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        _file.Write(bytes, _end);
        _end += bytes.Length;
    }
}
