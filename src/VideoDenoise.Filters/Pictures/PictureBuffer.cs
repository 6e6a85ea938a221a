namespace VideoDenoise.Filters.Pictures;

/// <summary>A picture with its own memory, black at first.</summary>
internal sealed unsafe class PictureBuffer : IDisposable
{
    private readonly NativeBuffer _memory;

    public PictureBuffer(FrameFormat format)
    {
        _memory = new(format.ByteCount);
        Picture = new(format, _memory.Data);
    }

    public Picture Picture { get; }

    public Span<byte> Bytes => new(_memory.Data, (int)_memory.Length);

    public void Dispose() => _memory.Dispose();
}
