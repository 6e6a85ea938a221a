using System.Runtime.CompilerServices;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Hdf5;

/// <summary>A file as PureHDF reads its headers: a few bytes at a time.</summary>
internal sealed class HeaderStream(InputFile file) : Stream
{
    private readonly byte[] _page = new byte[4096];
    private long _pageStart;
    private int _pageLength;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        // PureHDF follows a header that leads back to itself until the stack overflows, which nothing can catch.
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new InvalidDataException("a header leads back to itself");
        }

        file.Require(Position, buffer.Length);
        if (Position < _pageStart || Position >= _pageStart + _pageLength)
        {
            int length = (int)Math.Min(_page.Length, Length - Position);
            _pageLength = 0;
            file.Read(Position, _page.AsSpan(0, length));
            (_pageStart, _pageLength) = (Position, length);
        }

        int start = (int)(Position - _pageStart), count = Math.Min(buffer.Length, _pageLength - start);
        _page.AsSpan(start, count).CopyTo(buffer);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void Flush()
    {
        // Nothing is written.
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
