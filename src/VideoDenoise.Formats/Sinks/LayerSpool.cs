using VideoDenoise.Formats.Files;

namespace VideoDenoise.Formats.Sinks;

/// <summary>
/// Takes a clip's layers in any order, and gives a sink each time point's layers in turn. Until its time point is
/// whole, a frame waits in a file beside the output, so that memory grows neither with the layers nor with the length.
/// For a pipe, that file is in the temporary folder.
/// </summary>
internal sealed class LayerSpool : IFrameSink
{
    private readonly Lock _writing = new();
    private readonly IFrameSink _sink;
    private readonly OutputFile _file;
    private readonly Frame _frame;

    // For each layer, the records that are still to be read, and the last one's time. A record is a timestamp and a frame.
    private readonly (long Next, long End, long? Latest)[] _waiting;
    private int _layer;

    public LayerSpool(SinkRequest request, Func<SinkRequest, IFrameSink> create)
    {
        _sink = create(request);
        try
        {
            _file = new(FileIdentity.IsPipe(request.Path)
                ? request with { Path = Path.Combine(Path.GetTempPath(), $"videodenoise-{Path.GetRandomFileName()}") }
                : request);
        }
        catch
        {
            _sink.Dispose();
            throw;
        }

        _frame = new(request.Clip.Format);
        _waiting = new (long, long, long?)[request.Clip.Axes.Layers];
    }

    /// <summary>How many the sink has been given. One that lacks a layer, which was damaged, is left out.</summary>
    public long TimePoints { get; private set; }

    private long RecordBytes => sizeof(long) + _frame.Bytes.Length;

    public void BeginLayer(int layer) => _layer = layer;

    public void Write(Frame frame, int layer, CancellationToken cancellation)
    {
        lock (_writing)
        {
            BeginLayer(layer);
            Write(frame, cancellation);
        }
    }

    public void Write(Frame frame, CancellationToken cancellation)
    {
        if (!OthersHaveReached(frame.Timestamp))
        {
            ref (long Next, long End, long? Latest) records = ref _waiting[_layer];
            _file.Write(BitConverter.GetBytes(frame.Timestamp), OffsetOf(_layer, records.End));
            _file.Write(frame.Bytes);
            (records.End, records.Latest) = (records.End + 1, frame.Timestamp);
            return;
        }

        for (int layer = 0; layer < _waiting.Length; layer++)
        {
            if (layer != _layer && !SkipTo(layer, frame.Timestamp))
            {
                return;
            }
        }

        (_frame.Index, _frame.Timestamp) = (frame.Index, frame.Timestamp);
        for (int layer = 0; layer < _waiting.Length; layer++)
        {
            if (layer != _layer)
            {
                Read(OffsetOf(layer, _waiting[layer].Next++) + sizeof(long), _frame.Bytes);
            }

            _sink.Write(layer == _layer ? frame : _frame, cancellation);
        }

        TimePoints++;
    }

    public void Complete() => _sink.Complete();

    public void Dispose()
    {
        _sink.Dispose();
        _file.Dispose();
        _frame.Dispose();
    }

    private long OffsetOf(int layer, long record) => (record * _waiting.Length + layer) * RecordBytes;

    // From the last, which begin last.
    private bool OthersHaveReached(long timestamp)
    {
        for (int layer = _waiting.Length - 1; layer >= 0; layer--)
        {
            if (layer != _layer && !(_waiting[layer].Latest >= timestamp))
            {
                return false;
            }
        }

        return true;
    }

    private bool SkipTo(int layer, long timestamp)
    {
        Span<byte> stamp = stackalloc byte[sizeof(long)];
        for (ref long next = ref _waiting[layer].Next; next < _waiting[layer].End; next++)
        {
            Read(OffsetOf(layer, next), stamp);
            if (BitConverter.ToInt64(stamp) >= timestamp)
            {
                return BitConverter.ToInt64(stamp) == timestamp;
            }
        }

        return false;
    }

    private void Read(long offset, Span<byte> bytes)
    {
        try
        {
            _file.Stream.Position = offset;
            _file.Stream.ReadExactly(bytes);
        }
        catch (Exception error) when (FileErrors.Matches(error))
        {
            throw FileErrors.Writing(_file.Name, error);
        }
    }
}
