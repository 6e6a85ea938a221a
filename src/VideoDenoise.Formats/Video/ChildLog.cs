using System.Text;
using VideoDenoise.Formats.Pipes;

namespace VideoDenoise.Formats.Video;

/// <summary>
/// Drains a child's standard error on a thread of its own, so that it never blocks, and keeps the few lines that
/// matter.
/// </summary>
internal sealed class ChildLog
{
    private const int LongestLine = 1000;

    // A grandchild could hold the pipe open for good.
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(2);
    private static readonly string[] ErrorLevels = ["[error] ", "[fatal] ", "[panic] "];
    private static readonly string[] Corruption = ["corrupt decoded frame", "packet corrupt", "corrupt input packet"];
    private static readonly string[] WriteFaults =
        ["No space left", "quota exceeded", "File too large", "Error writing trailer", "Error closing file",
            "av_interleaved_write_frame"];

    // Errors that cost no pixel: the private markers in many cameras' JPEG, and our own muxer on repeated times.
    private static readonly string[] Harmless = ["unable to decode APP fields", "non monotonically increasing dts"];

    private readonly Thread _thread;
    private readonly Action<string>? _onInfo;

    public ChildLog(Pipe errors, Action<string>? onInfo)
    {
        _onInfo = onInfo;
        _thread = new(() => Drain(errors)) { IsBackground = true, Name = "ffmpeg log" };
        _thread.Start();
    }

    /// <summary>The first error, or warning of corrupt data. Later ones are mostly its consequences.</summary>
    public string? FirstError { get; private set; }

    /// <summary>FFmpeg 5 can fail to write a file's end, and still exit with 0.</summary>
    public string? WriteFault { get; private set; }

    public bool IsDiskFull =>
        WriteFault?.Contains("No space left", StringComparison.Ordinal) == true
            || WriteFault?.Contains("quota", StringComparison.Ordinal) == true;

    public string? LastLine { get; private set; }

    /// <summary>Waits for the last lines of a child that has ended.</summary>
    public void Finish() => _thread.Join(LastWords);

    private void Drain(Pipe errors)
    {
        using ByteReader reader = new(errors);
        byte[] line = new byte[LongestLine];
        for (int length = 0, next = 0; next >= 0;)
        {
            next = reader.Peek() < 0 ? -1 : reader.ReadByte();
            if (next is '\n' or '\r' or < 0 && length > 0)
            {
                Add(Encoding.UTF8.GetString(line, 0, length));
                length = 0;
            }
            else if (next >= ' ' && length < LongestLine)
            {
                line[length++] = (byte)next;
            }
        }
    }

    private void Add(string line)
    {
        bool Has(string words) => line.Contains(words, StringComparison.OrdinalIgnoreCase);

        // A file's tags and name are logged as information, and may say anything.
        bool isInfo = line.StartsWith("[info]", StringComparison.Ordinal);
        bool warnsOfDamage = Has("[warning] ") && Array.Exists(Corruption, Has);
        string? level = isInfo ? null : warnsOfDamage ? "[warning] " : Array.Find(ErrorLevels, Has);
        if (level is null)
        {
            LastLine = isInfo ? LastLine : line;
            _onInfo?.Invoke(line);
        }
        else if (!Array.Exists(Harmless, Has))
        {
            string message =
                line[(line.IndexOf(level, StringComparison.OrdinalIgnoreCase) + level.Length)..].Trim(' ', '.');

            // ffmpeg puts the file's name first, which our own message gives better.
            FirstError ??= message.StartsWith("file:", StringComparison.Ordinal)
                ? message[(message.LastIndexOf(": ", StringComparison.Ordinal) + 1)..].Trim()
                : message;
            WriteFault ??= Array.Exists(WriteFaults, Has)
                ? message[(message.LastIndexOf(": ", StringComparison.Ordinal) + 1)..].Trim()
                : null;
        }
    }
}
