using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Parts;

/// <summary>Reads parts as one clip. One that proves damaged or short is a failure.</summary>
/// <param name="parts">In order.</param>
/// <param name="info">Of the whole clip.</param>
/// <param name="timestamps">The frames' true ones. Without them, the parts' own are put end to end.</param>
internal sealed class JoinedSource(PartFile[] parts, ClipInfo info, IEnumerable<long>? timestamps) : IFrameSource
{
    private IEnumerator<long>? _timestamps;
    private IFrameSource? _open;
    private int _part, _layer;
    private long _framesOfPart, _partBegins, _last;

    public ClipInfo Info => info;

    public IReadOnlyList<string> Files => Array.ConvertAll(parts, part => part.Path);

    public string? Damage => null;

    public void BeginLayer(int layer)
    {
        Dispose();
        (_layer, _part, _partBegins, _timestamps) = (layer, 0, 0, timestamps?.GetEnumerator());
    }

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        for (; _part < parts.Length; _part++)
        {
            _open ??= Open(parts[_part], cancellation);
            if (_open.Read(frame, cancellation) && ++_framesOfPart <= parts[_part].Record.Frames)
            {
                frame.Timestamp = _last = _timestamps?.MoveNext() == true
                    ? _timestamps.Current
                    : _partBegins + Numbers.Rescale(frame.Timestamp, _open.Info.TimeBase, info.TimeBase);
                return true;
            }

            parts[_part].Require(_framesOfPart, _open.Damage);
            _partBegins = _last + Math.Max(Numbers.Rescale(1, info.Rate.Inverse, info.TimeBase), 1);
            Close();
        }

        return false;
    }

    public void Dispose()
    {
        Close();
        _timestamps?.Dispose();
    }

    private IFrameSource Open(PartFile part, CancellationToken cancellation)
    {
        IFrameSource source = _open = PartFile.Open(part.Path, cancellation);
        if ((source.Info.Format, source.Info.Axes) != (info.Format, info.Axes))
        {
            throw new DenoiseException($"'{part.Path}' is {FormatWords.Describe(source.Info.Format)}, but "
                + $"'{parts[0].Path}' is {FormatWords.Describe(info.Format)}. Run it again as the others were.");
        }

        source.BeginLayer(_layer);
        return source;
    }

    private void Close()
    {
        _open?.Dispose();
        (_open, _framesOfPart) = (null, 0);
    }
}
