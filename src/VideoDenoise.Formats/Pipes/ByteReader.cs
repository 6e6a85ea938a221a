namespace VideoDenoise.Formats.Pipes;

/// <summary>Reads headers through a small buffer, and the frames between them past it. It owns the pipe.</summary>
internal sealed class ByteReader(Pipe pipe) : IDisposable
{
    private readonly byte[] _buffer = new byte[256];
    private int _next, _end;

    /// <summary>Ends a blocked read.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>What a file has left; null for a real pipe.</summary>
    public long? Remaining => pipe.Remaining + (_end - _next);

    /// <summary>The next byte, left unread; -1 at the end.</summary>
    public int Peek()
    {
        if (_next == _end)
        {
            (_next, _end) = (0, pipe.Read(_buffer, Cancellation));
        }

        return _next == _end ? -1 : _buffer[_next];
    }

    /// <exception cref="EndOfStreamException">There is none.</exception>
    public byte ReadByte() => Peek() < 0 ? throw new EndOfStreamException() : _buffer[_next++];

    /// <exception cref="EndOfStreamException">There are too few.</exception>
    public void Read(Span<byte> bytes)
    {
        int count = Math.Min(bytes.Length, _end - _next);
        _buffer.AsSpan(_next, count).CopyTo(bytes);
        _next += count;
        while (!(bytes = bytes[count..]).IsEmpty)
        {
            if ((count = pipe.Read(bytes, Cancellation)) == 0)
            {
                throw new EndOfStreamException();
            }
        }
    }

    /// <summary>Moves by any distance in a file, without reading.</summary>
    public void Seek(long bytes)
    {
        pipe.Skip(bytes - (_end - _next));
        _next = _end;
    }

    public void Dispose() => pipe.Dispose();
}
