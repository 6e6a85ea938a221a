using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Pipes;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.NumPy;

/// <summary>
/// Reads <c>.npy</c> in order, as from a pipe. One array of frames is the whole clip. Arrays of one frame each, as
/// repeated calls of <c>numpy.save</c> write them, are a clip of unknown length.
/// </summary>
internal sealed class NpyStreamSource : IFrameSource
{
    public const string Kind = "NumPy stream";

    private readonly ByteReader _reader;
    private readonly string _name;
    private readonly NpyHeader _header;
    private readonly Interleaver? _interleaver;
    private byte[]? _stored;
    private long _start, _next;
    private bool _ended;

    /// <summary>Owns the reader once it is made.</summary>
    public NpyStreamSource(SourceRequest request, ByteReader reader)
    {
        (_reader, _name, _start) = (reader, request.Path, request.Start);
        _header = NpyHeader.Read(_name, reader.Read);

        // A dark or flat clip's pipe cannot be opened again if the input's order does not fit it.
        AxisOrder? order = request.ExpectedFormat is { PlaneCount: var planes }
            ? AxisOrder.Parse(planes > 1 ? "TYXS" : "TYX")
            : request.Reading.Axes;
        NpyArray? array = _header.IsFortran || order is { KeepsFrames: false }
            ? null
            : NpyArray.Of(request with { Reading = request.Reading with { Axes = order } }, _header);
        if (array is not { Info.Axes.Layers: 1, Shape.Positions: 1 })
        {
            throw new UsageException($"'{_name}' can be read only in order, so it must hold one frame after another, in "
                + "C order and without channels or slices. Save this array as a file, and name that.");
        }

        ClipInfo info = array.Info with { Details = array.Info.Details with { Kind = Kind } };
        _next = array.Shape.Stored.Count > 0 ? _header.FirstFrame : 0;
        Info = array.Shape.Stored.Count > 0
            ? info with { FrameCount = _next + info.FrameCount }
            : info with { FrameCount = null, Details = info.Details with { Shape = null } };
        _interleaver = Info.Format.PlaneCount > 1 ? new(Info.Format, ChannelOrder.Rgb) : null;
    }

    public ClipInfo Info { get; }

    public IReadOnlyList<string> Files => [_name == "-" ? "/dev/stdin" : _name];

    public string? Damage { get; private set; }

    public long? TimeAt(long index) => index < Info.FrameCount ? index : null;

    public void Seek(long index) => _start = index;

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        if (_start < _header.FirstFrame)
        {
            throw new UsageException(
                $"'{_name}' begins at frame {_header.FirstFrame}, but frame {_start} is needed. Give a later --start.");
        }

        _reader.Cancellation = cancellation;
        try
        {
            while (!_ended && HasNext())
            {
                ReadSamples(frame.Picture);
                frame.Timestamp = _next++;
                if (frame.Timestamp >= _start)
                {
                    Damage ??= SampleWords.Clip(frame.Picture) ? SampleWords.Clipped(_name, frame.Timestamp, Info.Format) : null;
                    return true;
                }
            }
        }
        catch (EndOfStreamException)
        {
            Damage = $"'{_name}' is cut short: it ends after {_next} whole frames.";
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            Damage = $"'{_name}' cannot be read from frame {_next} on: {error.Message}.";
        }

        _ended = true;
        return false;
    }

    public void Dispose() => _reader.Dispose();

    private bool HasNext()
    {
        if (Info.FrameCount is { } count)
        {
            return _next < count || (_reader.Peek() >= 0
                ? throw new InvalidDataException("more follows its array. Send one array, or one for each frame")
                : false);
        }

        if (_next == 0 || _reader.Peek() < 0)
        {
            return _next == 0;
        }

        return NpyHeader.Read(_name, _reader.Read).IsLike(_header)
            ? true
            : throw new InvalidDataException("that array has another type or shape than the first");
    }

    private void ReadSamples(Picture picture)
    {
        Span<byte> frame = picture.GaplessBytes();
        if (_interleaver is null && _header.Samples.Bytes <= sizeof(float))
        {
            _reader.Read(frame);
            _header.Samples.Decode(frame);
            return;
        }

        // A row at a time, which stays in cache.
        FrameFormat format = Info.Format;
        _stored ??= new byte[format.Width * format.PlaneCount * _header.Samples.Bytes];
        for (int y = 0; y < format.Height; y++)
        {
            _reader.Read(_stored);
            Span<byte> row = _header.Samples.Decode(_stored);
            if (_interleaver is null)
            {
                row.CopyTo(picture.RowBytes(0, y));
            }
            else
            {
                _interleaver.Split(row, picture, y);
            }
        }
    }
}
