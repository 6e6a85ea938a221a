using System.Text;
using VideoDenoise.Formats.Pipes;

namespace VideoDenoise.Formats.Video;

/// <summary>
/// Drains a child's standard error on a thread of its own, so that it never blocks, and keeps the lines that can
/// explain a failure.
/// </summary>
internal sealed class ChildLog
{
    private const int LongestLine = 1000;

    // A grandchild could hold the pipe open for good.
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(2);

    private static readonly string[] FullDisk = ["No space left", "quota exceeded"];
    private static readonly string[] WriteFaults =
        [.. FullDisk, "File too large", "Error writing trailer", "Error closing file", "av_interleaved_write_frame"];

    // A value after an option that takes none is read as an output's name, whose format is then unknown.
    private static readonly string[] Refusals =
    [
        "Unrecognized option", "Option not found", "Error splitting the argument list", "Failed to set value",
        "Error applying option", "Error setting option", "No such filter", "Unknown bitstream filter",
        "Bitstream filter not found", "Error parsing bitstream filter", "Protocol not found", "output format for",
    ];

    private readonly Thread _thread;
    private readonly Action<LogLine>? _onLine;

    public ChildLog(Pipe errors, Action<LogLine>? onLine)
    {
        _onLine = onLine;
        _thread = new(() => Drain(errors)) { IsBackground = true, Name = "ffmpeg log" };
        _thread.Start();
    }

    /// <summary>Later errors are mostly its consequences.</summary>
    public string? FirstError { get; private set; }

    /// <summary>What it said of an option, filter or protocol that it does not know. That is no file's fault.</summary>
    public string? Refusal { get; private set; }

    /// <summary>FFmpeg 5 can fail to write a file's end, and still exit with 0.</summary>
    public string? WriteFault { get; private set; }

    public bool IsDiskFull { get; private set; }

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
                Add(LogLine.Parse(Encoding.UTF8.GetString(line, 0, length)));
                length = 0;
            }
            else if (next >= ' ' && length < LongestLine)
            {
                line[length++] = (byte)next;
            }
        }
    }

    private void Add(LogLine line)
    {
        _onLine?.Invoke(line);
        if (!line.IsError)
        {
            LastLine = line.IsInformation ? LastLine : line.Message;
            return;
        }

        FirstError ??= line.Message;
        bool lacksOption = line.Text.StartsWith("Option ", StringComparison.Ordinal) && line.Says(" not found");
        if (lacksOption || line.Says(Refusals))
        {
            Refusal ??= line.Message;
        }

        if (line.Says(WriteFaults))
        {
            WriteFault ??= line.Cause;
            IsDiskFull |= line.Says(FullDisk);
        }
    }
}
