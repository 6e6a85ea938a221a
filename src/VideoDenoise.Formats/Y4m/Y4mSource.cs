using System.Text;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Pipes;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Y4m;

/// <summary>Reads YUV4MPEG2 from a file, a named pipe or standard input, straight into the frames.</summary>
internal sealed class Y4mSource : IFrameSource
{
    private const int LongestLine = 4096;

    private readonly ByteReader _reader;
    private readonly string _name;
    private readonly byte[] _line = new byte[LongestLine];
    private long _start, _next;
    private bool _ended;

    private Y4mSource(SourceRequest request, ByteReader reader)
    {
        _reader = reader;
        _name = request.Path;
        Files = [_name == "-" ? "/dev/stdin" : _name];
        foreach (char expected in Y4mHeader.Signature)
        {
            if (reader.ReadByte() != expected)
            {
                throw new InvalidDataException("it does not start with YUV4MPEG2");
            }
        }

        Info = Y4mHeader.Parse(_name, Y4mHeader.Signature + Encoding.Latin1.GetString(ReadLine()));

        // A frame's line may carry parameters, but hardly ever does. Without them, every frame's place is known.
        long stride = Marker.Length + Info.Format.ByteCount;
        if (reader.Remaining is { } bytes && bytes / stride is > 0 and long count && HasBareMarkerAt(0)
            && HasBareMarkerAt((count - 1) * stride))
        {
            Info = Info with { FrameCount = count };
            Shortfall = bytes % stride == 0 ? null : CutShort(count);
        }

        Seek(request.Start);
    }

    public static ReadOnlySpan<byte> Marker => "FRAME\n"u8;

    public ClipInfo Info { get; }

    public IReadOnlyList<string> Files { get; }

    public string? Damage { get; private set; }

    public string? Shortfall { get; }

    /// <summary>The result owns the reader.</summary>
    public static IFrameSource Open(SourceRequest request, ByteReader reader)
    {
        try
        {
            return new Y4mSource(request, reader);
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            string cause = error is InvalidDataException ? error.Message : "it ends before its header does";
            throw new DenoiseException(
                $"{Subject(request.Path)} cannot be read as Y4M: {cause}. FFmpeg writes Y4M with -f yuv4mpegpipe.",
                error);
        }
    }

    public long? TimeAt(long index) => index < Info.FrameCount ? index : null;

    public void Seek(long index)
    {
        _start = index;
        if (Info.FrameCount is { } count)
        {
            _reader.Seek((Math.Min(index, count) - _next) * (Marker.Length + Info.Format.ByteCount));
            _next = Math.Min(index, count);
        }
    }

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        _reader.Cancellation = cancellation;
        try
        {
            while (!_ended && _reader.Peek() >= 0)
            {
                ReadMarker();
                _reader.Read(frame.Bytes);
                frame.Timestamp = _next++;
                if (frame.Timestamp >= _start)
                {
                    if (SampleWords.Clip(frame.Picture))
                    {
                        Damage ??= SampleWords.Clipped(_name, frame.Timestamp, Info.Format);
                    }

                    return true;
                }
            }
        }
        catch (EndOfStreamException)
        {
            Damage ??= CutShort(_next);
        }
        catch (IOException error)
        {
            Damage ??= $"{Subject(_name)} cannot be read past frame {_next}: {error.Message}.";
        }

        _ended = true;
        return false;
    }

    public void Dispose() => _reader.Dispose();

    private static string Subject(string name) => name == "-" ? "Standard input" : $"'{name}'";

    private string CutShort(long frames) =>
        $"{Subject(_name)} is cut short: it ends inside a frame, after {frames} whole ones.";

    private bool HasBareMarkerAt(long offset)
    {
        Span<byte> found = stackalloc byte[Marker.Length];
        _reader.Seek(offset);
        _reader.Read(found);
        _reader.Seek(-offset - found.Length);
        return found.SequenceEqual(Marker);
    }

    // Passes over anything else, so that the frames after a damaged stretch are still found.
    private void ReadMarker()
    {
        ReadOnlySpan<byte> word = Marker[..^1];
        for (int matched = 0; matched < word.Length;)
        {
            byte next = _reader.ReadByte();
            if (next != word[matched++])
            {
                Damage ??= $"{Subject(_name)} is damaged: frame {_next} is not where it should be. The frame before it "
                    + "may be spoilt, and some may be missing.";
                matched = next == word[0] ? 1 : 0;
            }
        }

        while (_reader.ReadByte() != '\n')
        {
            // The frame's parameters.
        }
    }

    private ReadOnlySpan<byte> ReadLine()
    {
        for (int length = 0; length < LongestLine; length++)
        {
            if ((_line[length] = _reader.ReadByte()) == '\n')
            {
                return _line.AsSpan(0, length).TrimEnd((byte)'\r');
            }
        }

        throw new InvalidDataException($"its header is past the limit of {LongestLine} bytes");
    }
}
