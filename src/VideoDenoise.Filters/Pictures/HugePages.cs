using System.Runtime.InteropServices;

namespace VideoDenoise.Filters.Pictures;

/// <summary>
/// With small pages, each row of a frame costs an address lookup, and each first touch a fault. Linux grants huge ones
/// on request.
/// </summary>
internal static unsafe partial class HugePages
{
    public const int Size = 2 << 20;

    private const int Wanted = 14, Unwanted = 15;

    /// <summary>How much to allocate so that <see cref="Within"/> finds room for <paramref name="bytes"/>.</summary>
    public static long RoomFor(long bytes) => bytes < Size ? bytes : RoundUp(bytes) + Size;

    /// <summary>How much memory <paramref name="bytes"/> really take, once they are written to.</summary>
    public static long Resident(long bytes) => bytes < Size ? bytes : Math.Max(bytes, Nearest(bytes));

    /// <summary>Where <paramref name="bytes"/> start in an allocation.</summary>
    public static byte* Within(byte* room, long bytes)
    {
        if (bytes < Size || !OperatingSystem.IsLinux())
        {
            return room;
        }

        var start = (byte*)RoundUp((long)room);
        long huge = Nearest(bytes);
        _ = Advise(start, (nuint)huge, Wanted);
        _ = Advise(start + huge, (nuint)(RoundUp(bytes) - huge), Unwanted);
        return start;
    }

    // A short tail gets small pages: the slack after 1024x1024 16-bit samples would otherwise double their memory.
    private static long Nearest(long bytes) => (bytes + Size / 2) & -Size;

    private static long RoundUp(long bytes) => (bytes + Size - 1) & -Size;

    [LibraryImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Advise(void* start, nuint length, int advice);
}
