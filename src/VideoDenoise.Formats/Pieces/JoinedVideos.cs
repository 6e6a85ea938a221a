using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Pieces;

/// <summary>Videos, end to end. Each starts one frame after the last frame of the one before.</summary>
internal sealed class JoinedVideos : IFrameSource
{
    private readonly NumberedFiles _files;

    // Each file's count of frames, and their times from its first where those are known without decoding.
    private readonly List<(long Frames, long[]? Times)> _counted = [];
    private IFrameSource? _source;
    private int _number;
    private long _start, _next, _skipped;
    private long? _origin;
    private double _begins, _ends;
    private string? _damage;

    public JoinedVideos(SourceRequest request, NumberedFiles files)
    {
        (_files, _start, Shortfall) = (files, request.Start, files.Shortfall);
        Info = files.Describe(files.Pieces.Aggregate((long?)0, (sum, piece) => sum + piece.Info.FrameCount));
        if (files.Pieces.Any(piece => piece.Info.Details.Companions is { Streams: [_, ..] } or { HasChapters: true }))
        {
            request.Warn($"'{request.Path}' is read as frames alone. Sound, subtitles and chapters are left out.");
        }
    }

    public ClipInfo Info { get; }

    public IReadOnlyList<string> Files => _files.Files;

    public string? Damage => _damage ?? _source?.Damage;

    public string? Shortfall { get; private set; }

    public long Skipped => _skipped + (_source?.Skipped ?? 0);

    public long? CountFrames(CancellationToken cancellation) =>
        Enumerable.Range(0, _files.Pieces.Count).All(number => Count(number, cancellation) is not null)
            ? _counted.Sum(file => file.Frames)
            : null;

    public long? TimeAt(long index)
    {
        double begins = 0;
        for (int number = 0; _counted.ElementAtOrDefault(number).Times is { } times; index -= times.Length, number++)
        {
            if (index < times.Length)
            {
                return (long)Math.Round(begins + _files.StepsOf(_files.Pieces[number], times[index]));
            }

            begins = EndOf(number, begins, times[^1]);
        }

        return null;
    }

    public void Seek(long index) => _start = index;

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        for (; _number < _files.Pieces.Count; Close())
        {
            _source ??= Begin(cancellation);
            while (_source?.Read(frame, cancellation) == true)
            {
                long time = frame.Timestamp - (_origin ??= frame.Timestamp);
                frame.Timestamp = (long)Math.Round(_begins + _files.StepsOf(_files.Pieces[_number], time));
                _ends = EndOf(_number, _begins, time);
                if (_next++ >= _start)
                {
                    return true;
                }
            }
        }

        _damage ??= Shortfall;
        return false;
    }

    public void Dispose() => _source?.Dispose();

    private double EndOf(int number, double begins, long lastTime) =>
        begins + _files.StepsOf(_files.Pieces[number], lastTime) + _files.FrameSteps;

    // Null for a file that lies wholly before the start. Where only decoding tells a file's times, it is decoded.
    private IFrameSource? Begin(CancellationToken cancellation)
    {
        long skip = _start - _next;
        long[]? times = skip > 0 ? Count(_number, cancellation)?.Times : null;
        if (skip >= times?.Length)
        {
            (_next, _ends) = (_next + times.Length, EndOf(_number, _begins, times[^1]));
            return null;
        }

        _source = _files.Open(_files.Pieces[_number].Path);
        if (times is not null)
        {
            // A video goes straight to a frame once it has counted them.
            _source.CountFrames(cancellation);
            _source.Seek(skip);
            (_next, _origin) = (_start, _source.TimeAt(0));
        }

        return _source;
    }

    private void Close()
    {
        (_damage, _skipped) = (Damage, Skipped);
        _source?.Dispose();
        (_source, _origin, _begins) = (null, null, _ends);
        _number++;
    }

    private (long Frames, long[]? Times)? Count(int number, CancellationToken cancellation)
    {
        while (_counted.Count <= number)
        {
            using IFrameSource source = _files.Open(_files.Pieces[_counted.Count].Path);
            if (source.CountFrames(cancellation) is not { } frames)
            {
                return null;
            }

            Shortfall ??= source.Shortfall;
            _counted.Add((frames, frames > 0 && source.TimeAt(frames - 1) is not null && source.TimeAt(0) is { } origin
                ? [.. Enumerable.Sequence(0, frames - 1, 1).Select(index => source.TimeAt(index)!.Value - origin)]
                : null));
        }

        return _counted[number];
    }
}
