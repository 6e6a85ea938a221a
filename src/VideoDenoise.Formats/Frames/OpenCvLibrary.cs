using System.Runtime.InteropServices;
using OpenCvSharp;

namespace VideoDenoise.Formats.Frames;

/// <summary>
/// Loads OpenCV's native library, which many machines lack. Only cameras, the window, WebP, PNM and the
/// library's <see cref="Mat"/> methods may depend on it.
/// </summary>
internal static class OpenCvLibrary
{
    private const string Name = "OpenCvSharpExtern";
    private const string NotFound = ": cannot open shared object file";
    private static volatile bool _loaded;

    /// <summary>Call this before the first use of OpenCV. Later calls cost nothing.</summary>
    /// <param name="task">What needs it, to start a sentence: "The window".</param>
    /// <param name="alternative">A sentence on how to do without it.</param>
    public static void Require(string task, string? alternative = null)
    {
        if (_loaded)
        {
            return;
        }

        try
        {
            NativeLibrary.Load(Name, typeof(Mat).Assembly, null);
            _loaded = true;
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            throw new DenoiseException(Explain(error.Message, task, alternative), error);
        }
    }

    /// <summary>One line, with the cause and a remedy, from the message of a loader that failed.</summary>
    public static string Explain(string loaderMessage, string task = "This", string? alternative = null)
    {
        string? dependency = MissingDependency(loaderMessage);
        string cause = dependency is null
            ? $"whose native library, {Name}, is missing or does not load on {RuntimeInformation.RuntimeIdentifier}."
            : $"and so the system library {dependency}, which is missing.";
        string remedy = dependency is null
            ? "Only builds for x64 Linux and Windows can include OpenCV."
            : "On Debian or Ubuntu: sudo apt-get install libgtk-3-0 libatomic1 libdrm2";
        return string.Join(' ', new[] { $"{task} needs OpenCV,", cause, alternative, remedy }.OfType<string>());
    }

    // The message has a line for each place that the loader tried. One that names another library is the cause.
    private static string? MissingDependency(string loaderMessage) => loaderMessage.Split('\n')
        .Where(line => line.Contains(NotFound, StringComparison.Ordinal))
        .Where(line => !line.Contains(Name, StringComparison.Ordinal))
        .Select(line => line[..line.IndexOf(NotFound, StringComparison.Ordinal)])
        .FirstOrDefault();
}
