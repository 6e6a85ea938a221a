namespace VideoDenoise.Formats.Hdf5;

/// <summary>A file in memory, less one stretch of it that is never read or written.</summary>
internal sealed class GappedStream(long gapStart, long gapLength) : Stream
{
    private readonly MemoryStream _kept = new();

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => _kept.Length + gapLength;

    public override long Position { get; set; }

    /// <summary>All but the gap.</summary>
    public byte[] ToArray() => _kept.ToArray();

    public override int Read(byte[] buffer, int offset, int count)
    {
        Place(count);
        _kept.ReadExactly(buffer, offset, count);
        return count;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        Place(count);
        _kept.Write(buffer, offset, count);
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void SetLength(long value) => _kept.SetLength(value - gapLength);

    public override void Flush() => _kept.Flush();

    protected override void Dispose(bool disposing)
    {
        _kept.Dispose();
        base.Dispose(disposing);
    }

    private void Place(int count)
    {
        _kept.Position = Position + count <= gapStart ? Position
            : Position >= gapStart + gapLength ? Position - gapLength
            : throw new InvalidOperationException("A header lies where the samples do.");
        Position += count;
    }
}
