using System.Buffers;
using VideoDenoise.Formats.Files;

namespace VideoDenoise.Reports;

/// <summary>A buffered text output beside the clip: a file, or standard output for <c>-</c>.</summary>
internal sealed class SideFile(string path, OutputRules rules) : IDisposable
{
    private const int BufferBytes = 32 << 10;

    private readonly OutputFile? _file = path == "-" ? null : new(path, rules);
    private readonly ArrayBufferWriter<byte> _buffer = new(2 * BufferBytes);

    public void Write(ReadOnlySpan<byte> bytes)
    {
        _buffer.Write(bytes);
        if (_buffer.WrittenCount >= BufferBytes)
        {
            Flush();
        }
    }

    public void Commit()
    {
        Flush();
        _file?.Commit();
    }

    public void Dispose() => _file?.Dispose();

    private void Flush()
    {
        if (_file is null)
        {
            using Stream output = Console.OpenStandardOutput();
            output.Write(_buffer.WrittenSpan);
        }
        else
        {
            _file.Write(_buffer.WrittenSpan);
        }

        _buffer.ResetWrittenCount();
    }
}
