using System.Runtime.InteropServices;
using OpenCvSharp;

namespace VideoDenoise.Formats.Frames;

/// <summary>Turns a native OpenCV that does not load into an error that the user can act on.</summary>
internal static class OpenCvLibrary
{
    private const string Name = "OpenCvSharpExtern";
    private const string NotFound = ": cannot open shared object file";
    private static volatile bool _loaded;

    /// <summary>Call this before the first use of OpenCV. Later calls cost nothing.</summary>
    public static void Require()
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
            throw new DenoiseException(Explain(error.Message), error);
        }
    }

    /// <summary>
    /// The loader's message has a line for each place it tried. One that names another library is the cause.
    /// </summary>
    public static string Explain(string loaderMessage)
    {
        string? missing = loaderMessage.Split('\n')
            .Where(
                line =>
                    line.Contains(NotFound, StringComparison.Ordinal) && !line.Contains(Name, StringComparison.Ordinal))
            .Select(line => line[..line.IndexOf(NotFound, StringComparison.Ordinal)])
            .FirstOrDefault();
        return missing is null
            ? $"OpenCV's native library, {Name}, is missing or does not load on {RuntimeInformation.RuntimeIdentifier}. Install VideoDenoise again, on x64 Linux or Windows."
            : $"OpenCV needs the system library {missing}, which is missing. On Debian or Ubuntu: sudo apt-get "
                + "install libgtk-3-0";
    }
}
