using System.Runtime.InteropServices;

namespace VideoDenoise.Filters.Auto;

/// <summary>
/// Zeroed native memory that is all freed together. It comes in huge pages where Linux grants them: blocks span many
/// rows, and with small pages each row would cost a lookup, and each first touch a fault.
/// </summary>
internal sealed unsafe partial class Arena : IDisposable
{
    private const long HugePage = 2 << 20, Chunk = 32 * HugePage, CacheLine = 64;
    private const int WantsHugePages = 14;

    private readonly List<NativeBuffer> _chunks = [];
    private byte* _free;
    private long _left;

    /// <summary>On a cache line.</summary>
    public float* Take(long floats)
    {
        long bytes = (floats * sizeof(float) + CacheLine - 1) & -CacheLine;
        if (bytes > _left)
        {
            _left = Math.Max(bytes, Chunk);
            _chunks.Add(new(_left + HugePage));
            _free = (byte*)(((long)_chunks[^1].Data + HugePage - 1) & -HugePage);
            if (OperatingSystem.IsLinux())
            {
                _ = Advise(_free, (nuint)_left, WantsHugePages);
            }
        }

        _left -= bytes;
        _free += bytes;
        return (float*)(_free - bytes);
    }

    public void Dispose() => _chunks.ForEach(chunk => chunk.Dispose());

    [LibraryImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Advise(void* start, nuint length, int advice);
}
