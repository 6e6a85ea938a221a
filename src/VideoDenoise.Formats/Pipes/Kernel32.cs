using System.Runtime.InteropServices;

namespace VideoDenoise.Formats.Pipes;

/// <summary>The Windows calls that .NET does not offer.</summary>
internal static partial class Kernel32
{
    public const int StandardOutput = -11;

    [LibraryImport("kernel32.dll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    public static partial nint GetStdHandle(int which);
}
