namespace VideoDenoise.Filters.Stripes;

/// <summary>One worker's own memory. It grows to the largest request and then allocates no more.</summary>
internal sealed unsafe class Scratch(int worker) : IDisposable
{
    private NativeBuffer _memory = new(0);

    /// <summary>Whose it is, from zero up to the number of threads.</summary>
    public int Worker => worker;

    /// <summary>
    /// At least <paramref name="count"/> items on a cache line, holding whatever the last stripe left.
    /// </summary>
    public T* Take<T>(long count) where T : unmanaged
    {
        if (_memory.Length < count * sizeof(T))
        {
            _memory.Dispose();
            _memory = new(count * sizeof(T));
        }

        return (T*)_memory.Data;
    }

    public void Dispose() => _memory.Dispose();
}
