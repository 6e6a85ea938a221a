using VideoDenoise.Formats;
using VideoDenoise.Formats.Table;

namespace VideoDenoise.Live.Recording;

/// <summary>
/// Writes each take to a file of its own, and passes over the frames between takes. A pipe gets all takes in a row.
/// </summary>
internal sealed class TakeSink : IFrameSink
{
    // A take that is stopped while no frames come is closed from another thread.
    private readonly Lock _lock = new();
    private readonly Takes _takes;
    private readonly Func<TakeFiles, SinkRequest?> _choose;
    private readonly Action<string> _tell;
    private (IFrameSink Sink, string Path, bool IsPipe)? _file;
    private int _closed;
    private long _written, _nextIndex;
    private bool _isDone;

    /// <summary>
    /// A take that has begun is opened at once, so that a wrong name fails before the run and the encoder is ready.
    /// </summary>
    public TakeSink(Takes takes, Func<TakeFiles, SinkRequest?> choose, Action<string> tell)
    {
        (_takes, _choose, _tell) = (takes, choose, tell);
        takes.Stopped += () => Task.Run(CloseStopped);
        if (takes.Current is not { } take || choose(take.Files) is not { } request)
        {
            return;
        }

        // A file is not replaced until a frame comes.
        if (Path.Exists(request.Path) && !TakeOutputs.IsPipe(request.Path))
        {
            TakeOutputs.Rehearse(request);
        }
        else
        {
            _file = Open(request);
        }
    }

    private Take? Pending => _closed < _takes.All.Count ? _takes.All[_closed] : null;

    public void Write(Frame frame, CancellationToken cancellation)
    {
        lock (_lock)
        {
            CloseBefore(frame.Index);
            if (Pending is { } take && take.Holds(frame.Index)
                && (_file ??= _choose(take.Files) is { } request ? Open(request) : null) is { } file)
            {
                file.Sink.Write(frame, cancellation);
                _written++;
            }

            CloseBefore(_nextIndex = frame.Index + 1);
        }
    }

    public void Complete()
    {
        lock (_lock)
        {
            _isDone = true;
            CloseBefore(long.MaxValue);
            CloseFile();
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _isDone = true;
            _file?.Sink.Dispose();
            _file = null;
        }
    }

    private static (IFrameSink, string, bool) Open(SinkRequest request) =>
        (Clips.Create(request), request.Path, TakeOutputs.IsPipe(request.Path));

    private void CloseStopped()
    {
        lock (_lock)
        {
            if (_isDone || Pending is not { } take)
            {
                return;
            }

            try
            {
                CloseBefore(_nextIndex);
            }
            catch (DenoiseException error)
            {
                _choose(take.Files)?.Warn(error.Message);
            }
        }
    }

    private void CloseBefore(long index)
    {
        while (Pending is { } take && (take.IsTriggered || take.EndsBefore(index)))
        {
            _closed++;
            if (_file is { IsPipe: false })
            {
                CloseFile();
            }

            if (!take.IsTriggered && _choose(take.Files) is not null)
            {
                take.FileClosed();
            }
        }
    }

    private void CloseFile()
    {
        using IFrameSink? sink = _file?.Sink;
        (string? path, long written) = (_file?.Path, _written);
        (_file, _written) = (null, 0);
        if (written > 0)
        {
            sink!.Complete();
            _tell(Take.Recorded(written, path!));
        }
    }
}
