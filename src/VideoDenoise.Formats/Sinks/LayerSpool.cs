using VideoDenoise.Formats.Files;

namespace VideoDenoise.Formats.Sinks;

/// <summary>
/// Takes a clip one whole layer after another, and gives a sink each time point's layers in turn. All but the last
/// wait in a file beside the output, so that memory grows neither with the layers nor with the length.
/// </summary>
internal sealed class LayerSpool : IFrameSink
{
    private readonly IFrameSink _sink;
    private readonly OutputFile _file;
    private readonly Frame _frame;

    // For each layer that waits, the records that are still to be read. A record is a timestamp and a frame.
    private readonly (long Next, long End)[] _waiting;
    private long _records;
    private int _layer;

    public LayerSpool(SinkRequest request, Func<SinkRequest, IFrameSink> create)
    {
        _sink = create(request);
        try
        {
            _file = new(request);
        }
        catch
        {
            _sink.Dispose();
            throw;
        }

        _frame = new(request.Clip.Format);
        _waiting = new (long, long)[request.Clip.Axes.Layers - 1];
    }

    /// <summary>How many the sink has been given. One that lacks a layer, which was damaged, is left out.</summary>
    public long TimePoints { get; private set; }

    private long RecordBytes => sizeof(long) + _frame.Bytes.Length;

    public void BeginLayer(int layer)
    {
        _layer = layer;
        if (layer < _waiting.Length)
        {
            _waiting[layer] = (_records, _records);
        }
    }

    public void Write(Frame frame, CancellationToken cancellation)
    {
        if (_layer < _waiting.Length)
        {
            _file.Write(BitConverter.GetBytes(frame.Timestamp));
            _file.Write(frame.Bytes);
            _waiting[_layer].End = ++_records;
            return;
        }

        for (int layer = 0; layer < _waiting.Length; layer++)
        {
            if (!SkipTo(frame.Timestamp, ref _waiting[layer]))
            {
                return;
            }
        }

        (_frame.Index, _frame.Timestamp) = (frame.Index, frame.Timestamp);
        foreach ((long next, _) in _waiting)
        {
            Read(next * RecordBytes + sizeof(long), _frame.Bytes);
            _sink.Write(_frame, cancellation);
        }

        _sink.Write(frame, cancellation);
        TimePoints++;
    }

    public void Complete() => _sink.Complete();

    public void Dispose()
    {
        _sink.Dispose();
        _file.Dispose();
        _frame.Dispose();
    }

    private bool SkipTo(long timestamp, ref (long Next, long End) records)
    {
        Span<byte> stamp = stackalloc byte[sizeof(long)];
        for (; records.Next < records.End; records.Next++)
        {
            Read(records.Next * RecordBytes, stamp);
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
