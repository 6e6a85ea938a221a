namespace VideoDenoise.Filters.Auto.Planes;

/// <summary>Zeroed native memory in huge pages, all freed together.</summary>
internal sealed unsafe class Arena : IDisposable
{
    private const long Chunk = 32 * HugePages.Size, CacheLine = 64;

    private readonly List<NativeBuffer> _chunks = [];
    private readonly Lock _lock = new();
    private byte* _free;
    private long _left;

    /// <summary>On a cache line.</summary>
    public float* Take(long floats)
    {
        using Lock.Scope held = _lock.EnterScope();
        long bytes = (floats * sizeof(float) + CacheLine - 1) & -CacheLine;
        if (bytes > _left)
        {
            _left = Math.Max(bytes, Chunk);
            _chunks.Add(new(HugePages.RoomFor(_left)));
            _free = HugePages.Within(_chunks[^1].Data, _left);
        }

        _left -= bytes;
        _free += bytes;
        return (float*)(_free - bytes);
    }

    public void Dispose() => _chunks.ForEach(chunk => chunk.Dispose());
}
