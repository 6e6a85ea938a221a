using System.Runtime.InteropServices;

namespace VideoDenoise.Filters.Pictures;

/// <summary>
/// With small pages, each row of a frame costs an address lookup, and each first touch a fault. Linux grants huge ones
/// on request.
/// </summary>
internal static unsafe partial class HugePages
{
    public const int Size = 2 << 20;

    private const int Wanted = 14;

    /// <summary>How much to allocate so that <see cref="Within"/> finds room for <paramref name="bytes"/>.</summary>
    public static long RoomFor(long bytes) => bytes < Size ? bytes : RoundUp(bytes) + Size;

    /// <summary>Where <paramref name="bytes"/> start in an allocation.</summary>
    public static byte* Within(byte* room, long bytes)
    {
        if (bytes < Size || !OperatingSystem.IsLinux())
        {
            return room;
        }

        var start = (byte*)RoundUp((long)room);
        _ = Advise(start, (nuint)RoundUp(bytes), Wanted);
        return start;
    }

    private static long RoundUp(long bytes) => (bytes + Size - 1) & -Size;

    [LibraryImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Advise(void* start, nuint length, int advice);
}
