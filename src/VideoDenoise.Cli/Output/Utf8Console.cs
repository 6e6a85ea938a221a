using System.Text;

namespace VideoDenoise.Cli.Output;

/// <summary>
/// Makes Windows print UTF-8 until disposed. Its usual code pages show names in other scripts as question marks.
/// </summary>
internal sealed class Utf8Console : IDisposable
{
    private readonly Encoding? _before;

    public Utf8Console()
    {
        if (!OperatingSystem.IsWindows())
        {
            return;
        }

        UTF8Encoding utf8 = new(encoderShouldEmitUTF8Identifier: false);
        Encoding before = Console.OutputEncoding;
        if (TrySet(utf8))
        {
            _before = before;
        }
        else
        {
            Console.SetOut(new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true });
            Console.SetError(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true });
        }
    }

    // The code page belongs to the console, and so outlives us.
    public void Dispose()
    {
        if (_before is not null)
        {
            TrySet(_before);
        }
    }

    // It fails where there is no console, as in a scheduled task.
    private static bool TrySet(Encoding encoding)
    {
        try
        {
            Console.OutputEncoding = encoding;
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
