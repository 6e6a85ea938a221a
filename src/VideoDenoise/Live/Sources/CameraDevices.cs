using System.Globalization;
using OpenCvSharp;
using VideoDenoise.Formats.Files;

namespace VideoDenoise.Live.Sources;

/// <summary>Finds and opens cameras: through V4L2 on Linux, and elsewhere as OpenCV sees fit.</summary>
internal static class CameraDevices
{
    private const string Prefix = "/dev/video";

    // Where there is no list of devices, this many indices are tried.
    private const int Probed = 8;

    public static bool IsCamera(string source) =>
        IndexOf(source) is not null || source.StartsWith(Prefix, StringComparison.Ordinal)
            || source.StartsWith("/dev/v4l/", StringComparison.Ordinal)
        || (File.Exists(source) && FileIdentity.Resolve(source).StartsWith(Prefix, StringComparison.Ordinal));

    /// <summary>A line for each camera: its index, its name, and what it gives unasked.</summary>
    public static IEnumerable<string> List()
    {
        IEnumerable<int> indices = OperatingSystem.IsLinux()
            ? Directory.GetFiles("/dev", "video*").Select(path => IndexOf(path[Prefix.Length..])).OfType<int>().Order()
            : Enumerable.Range(0, Probed);
        foreach (int index in indices)
        {
            using VideoCapture? capture = TryOpen($"{index}");
            if (capture is not null || OperatingSystem.IsLinux())
            {
                yield return $"{index}  {NameOf(index)}  "
                    + $"({(capture is null ? "busy, not permitted, or gives no video" : CameraSource.ModeOf(capture))})";
            }
        }
    }

    public static VideoCapture Open(string camera) => TryOpen(camera) ?? throw new DenoiseException(WhyNot(camera));

    private static VideoCapture? TryOpen(string camera)
    {
        OpenCvLibrary.Require("A camera");
        Cv2.SetLogLevel(LogLevel.SILENT);
        VideoCapture capture = !OperatingSystem.IsLinux() && IndexOf(camera) is { } index
            ? new(index)
            : new(PathOf(camera), VideoCaptureAPIs.V4L2);
        if (capture.IsOpened())
        {
            return capture;
        }

        capture.Dispose();
        return null;
    }

    // OpenCV says only that it failed.
    private static string WhyNot(string camera)
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                File.OpenHandle(PathOf(camera), FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
            }
        }
        catch (UnauthorizedAccessException)
        {
            return $"You may not use camera {camera}. Join the group that owns {PathOf(camera)}, usually 'video', "
                + "and log in again.";
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return $"There is no camera {camera}. Plug it in, or see which there are with live --list.";
        }
        catch (IOException)
        {
            // Some drivers refuse a second user already here.
        }

        return $"Camera {camera} is busy or gives no video. Close the program that uses it, or pick another "
            + "from live --list.";
    }

    private static string NameOf(int index)
    {
        string file = $"/sys/class/video4linux/video{index}/name";
        return File.Exists(file) ? File.ReadAllText(file).Trim() : "camera";
    }

    private static string PathOf(string camera) => IndexOf(camera) is { } index ? Prefix + index : camera;

    private static int? IndexOf(string camera) =>
        int.TryParse(camera, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : null;
}
