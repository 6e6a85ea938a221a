using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Pipes;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Headerless;

/// <summary>Headerless frames from standard input or a named pipe.</summary>
internal sealed class HeaderlessPipe : IFrameSource
{
    private readonly ByteReader _reader;
    private readonly RawLayout _layout;
    private readonly StoredType _samples;
    private readonly string _subject;
    private byte[]? _wide;
    private long _start, _next;

    public HeaderlessPipe(SourceRequest request, RawLayout layout, ByteReader reader)
    {
        _reader = reader;
        (_layout, _samples, _start) = (layout, HeaderlessSource.SamplesOf(layout), request.Start);
        Info = HeaderlessSource.Describe(request, layout);
        _subject = request.Path == "-" ? "Standard input" : $"'{request.Path}'";
        Files = [request.Path == "-" ? "/dev/stdin" : request.Path];
    }

    public ClipInfo Info { get; }

    public IReadOnlyList<string> Files { get; }

    public string? Damage { get; private set; }

    public void Seek(long index) => _start = index;

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        _reader.Cancellation = cancellation;
        Span<byte> stored = _samples.Bytes == sizeof(long) ? _wide ??= new byte[2 * frame.Bytes.Length] : frame.Bytes;
        try
        {
            while (Damage is null && _reader.Peek() >= 0)
            {
                _reader.Read(stored);
                _samples.Decode(stored).CopyTo(frame.Bytes);
                if ((frame.Timestamp = _next++) >= _start)
                {
                    return true;
                }
            }
        }
        catch (EndOfStreamException)
        {
            Damage = HeaderlessSource.EndsInFrame(_subject, _next, _layout);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            Damage = $"{_subject} cannot be read past frame {_next}: {error.Message}.";
        }

        return false;
    }

    public void Dispose() => _reader.Dispose();
}
