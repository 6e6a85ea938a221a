using System.Runtime.InteropServices;
using OpenCvSharp;

namespace VideoDenoise.Formats.Imaging;

/// <summary>
/// Decodes an image with OpenCV, whose PNG and JPEG libraries print their complaints and have no switch against it.
/// On Linux, C's <c>stderr</c> points to a buffer of ours meanwhile. The process's standard error is not touched.
/// </summary>
internal static unsafe partial class QuietDecoder
{
    private const int BufferBytes = 4096;

    private static readonly Lock Gate = new();
    private static readonly nint* StandardError = FindStandardError();

    // Never freed: another thread's library may have taken the stream while it stood in.
    private static readonly byte* Buffer = (byte*)NativeMemory.AllocZeroed(BufferBytes + 1);
    private static readonly nint Stream = StandardError is null ? 0 : OpenMemory(Buffer, BufferBytes, "w");

    /// <summary>The image, which is empty if it cannot be decoded.</summary>
    public static Mat Decode(ReadOnlySpan<byte> bytes, ImreadModes modes)
    {
        Cv2.SetLogLevel(LogLevel.SILENT);
        if (Stream == 0)
        {
            return Cv2.ImDecode(bytes, modes);
        }

        lock (Gate)
        {
            nint own = *StandardError;
            Rewind(Stream);
            *StandardError = Stream;
            try
            {
                return Cv2.ImDecode(bytes, modes);
            }
            finally
            {
                *StandardError = own;
            }
        }
    }

    // Only the GNU C library lets the variable be set.
    private static nint* FindStandardError() => OperatingSystem.IsLinux()
        && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "gnu_get_libc_version", out _)
        && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "stderr", out nint address)
            ? (nint*)address
            : null;

    [LibraryImport("libc", EntryPoint = "fmemopen", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint OpenMemory(byte* buffer, nuint size, string mode);

    [LibraryImport("libc", EntryPoint = "rewind")]
    private static partial void Rewind(nint stream);
}
