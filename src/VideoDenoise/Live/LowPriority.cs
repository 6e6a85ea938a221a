using System.Runtime.InteropServices;

namespace VideoDenoise.Live;

/// <summary>For work that only serves the eye, and must not cost a recorded frame.</summary>
internal static partial class LowPriority
{
    /// <summary>Lets the threads that exist by now go before the calling one, for good.</summary>
    public static void Enter()
    {
        Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
        if (OperatingSystem.IsLinux())
        {
            // .NET ignores priorities here, where niceness is each thread's own.
            _ = Nice(5);
        }
    }

    [LibraryImport("libc", EntryPoint = "nice")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static partial int Nice(int increment);
}
