using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>A video file or a stream, decoded by ffmpeg.</summary>
internal sealed class VideoSource : IFrameSource
{
    private static readonly Rational StreamTick = new(1, 90_000);

    // Fewer frames are as quickly read. The same margin keeps a seek inside a file whose length is a little off.
    private const int WorthSeeking = 50;

    private readonly SourceRequest _request;
    private readonly string _name;
    private readonly Probe? _probe;
    private readonly Notes _notes;
    private readonly VideoDescriber _describer;
    private readonly FrameClock _clock;
    private readonly HashSet<string> _pixelFormatsMet = [];
    private Decoder _decoder;
    private long _start, _count, _lastTime, _lastStep;
    private long? _timeOfFrameZero;
    private bool _ended;
    private string? _damage;

    // Each frame's time, once the file has been listed. A part is a seek after that, and is held to the list.
    private (long[] Ticks, long[] Timestamps)? _listed;
    private bool _isCounted, _isPart;

    /// <summary>A live input can be opened once only, so it goes without ffprobe.</summary>
    public VideoSource(SourceRequest request, DecoderInput input)
    {
        _request = request;
        _start = request.Start;
        _name = Passwords.Hide(request.Path);
        Files = input.IsUrl ? [] : [request.Path];

        // ffmpeg is slow to start, so it does that while ffprobe runs.
        _decoder = new(input with { Filter = input.IsLive ? Decoder.Readable : null });
        try
        {
            _probe = input.IsLive ? null : Probe.Run(request.Path, request.Cancellation);
            string[] options = [.. DecoderChoice, .. SeekByRate()];
            if (options.Length > 0)
            {
                Restart(input with { Options = options });
            }

            FrameFormat format = Begin() ?? BeginConverted();
            _pixelFormatsMet.Add(_decoder.Stretch.PixelFormat);
            Notes notes = _probe?.Notes ?? new();
            _notes = notes.Bits + notes.Shift <= format.BitDepth ? notes : notes with { Bits = null, Shift = 0 };
            _describer = new(request, _probe, _decoder, Warn);
            _clock = NewClock();
            Info = _describer.Describe(format, _notes, _clock);
            Info.Details.Companions?.FrameCount = Info.FrameCount;
        }
        catch
        {
            _decoder.Dispose();
            throw;
        }
    }

    public ClipInfo Info { get; }

    public IReadOnlyList<string> Files { get; }

    /// <summary>A part hardly ever comes to the end, where damage is judged, so it goes by concealment.</summary>
    public string? Damage
    {
        get => _damage ?? (_isPart && _decoder.Complaints.Concealment is { } cause
            ? $"'{_name}' is damaged ({cause})."
            : null);
        private set => _damage = value;
    }

    public string? Shortfall { get; private set; }

    private string[] DecoderChoice => _probe?.AlphaDecoder is { } name ? ["-c:v", name] : [];

    private string Silence => $"sent no video for {_decoder.Input.Patience.TotalSeconds:0} seconds";

    /// <summary>Reads the whole file, without decoding it: headers round, count gaps, and outlast a cut.</summary>
    public long? CountFrames(CancellationToken cancellation)
    {
        if (_probe is null)
        {
            return null;
        }

        (long count, long[]? ticks, string? error) = FrameList.Of(_request.Path, cancellation);
        Shortfall = error is null || count >= Info.FrameCount ? null : $"'{_name}' is damaged or cut short ({error}).";
        _isCounted = true;
        if (ticks is [_, ..])
        {
            FrameClock clock = NewClock();
            _listed = (ticks, Array.ConvertAll(ticks, tick => clock.Next(Nanoseconds(tick))));
            Info.Details.Companions?.LastTimestamp = Shortfall is null ? _listed.Value.Timestamps[^1] : null;
        }

        return count;
    }

    public long? TimeAt(long index) =>
        _notes.Rate is not null ? index : index < _listed?.Timestamps.Length ? _listed.Value.Timestamps[index] : null;

    /// <summary>Once the frames are counted, it goes straight there. Otherwise those before are decoded.</summary>
    public void Seek(long index)
    {
        (_start, _isPart) = (index, _isCounted);
        string[] options = _listed is { } listed ? SeekByList(listed.Ticks) : SeekByRate();
        if (options.Length > 0)
        {
            Restart(_decoder.Input with { Options = [.. DecoderChoice, .. options] });
            _ = Begin();
        }
    }

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        try
        {
            while (!_ended && _decoder.Read(frame.Picture, cancellation))
            {
                TellConversion();
                Advance();
                frame.Timestamp = _notes.Rate is null ? _lastTime : _count;
                if (_count++ >= _start)
                {
                    Restore(frame.Picture);
                    return true;
                }
            }
        }
        catch (InvalidDataException error)
        {
            _ended = true;
            Damage = $"'{_name}' cannot be read past frame {_count - 1}: {error.Message}. "
                + "Convert it to one size with ffmpeg first.";
        }

        if (!_ended)
        {
            _ended = true;
            End(cancellation);
        }

        return false;
    }

    public void Dispose() => _decoder.Dispose();

    private void Restart(DecoderInput input)
    {
        Decoder next = new(input);
        _decoder.Dispose();
        _decoder = next;
    }

    /// <summary>The options that skip to where the rate puts the start, if that is allowed and worth it.</summary>
    private string[] SeekByRate()
    {
        if (!_request.StartByRate || _probe is not { Rate: { } rate, Duration: { } duration })
        {
            return [];
        }

        long frame = Math.Min(_start, (long)(duration * rate.Value) - WorthSeeking);
        if (frame <= WorthSeeking)
        {
            return [];
        }

        _count = frame;
        return ["-ss", (_probe.VideoDelay + (frame - 0.5) / rate.Value).ToText(6)];
    }

    // An MPEG stream has no index, and a seek in it can land past the key frame.
    private string[] SeekByList(long[] ticks)
    {
        if (_start <= WorthSeeking || _probe!.IsMpegStream)
        {
            return [];
        }

        _count = _start;
        double between = (ticks[_start - 1] + ticks[_start]) / 2.0 * _probe.Tick.Value;
        return ["-seek_timestamp", "1", "-ss", between.ToText(6)];
    }

    private FrameClock NewClock() =>
        new(_probe?.Tick ?? StreamTick, _describer.Rate ?? IndexedSource.AssumedRate, _probe?.Origin ?? 0)
        {
            Wraps = _probe?.IsMpegStream == true,
        };

    private long Nanoseconds(long tick) => Numbers.Rescale(tick, _probe!.Tick, FrameClock.Nanosecond);

    // Parts would overlap, or leave a gap, if one of them counted otherwise than the list.
    private long Listed(long[] ticks, long[] timestamps) =>
        _count < ticks.Length && Numbers.Rescale(_decoder.Time, FrameClock.Nanosecond, _probe!.Tick) == ticks[_count]
            ? timestamps[_count]
            : throw new DenoiseException($"'{_name}' does not decode to the frames that it lists, from frame {_count} "
                + "on. Copy it to an .mkv with --filter none, and cut that into parts.");

    private FrameFormat? Begin()
    {
        try
        {
            return _decoder.Begin(_name, _request.Cancellation);
        }
        catch (EndOfStreamException error)
        {
            ChildProcess ffmpeg = _decoder.Process;
            bool succeeded = ffmpeg.Wait(_request.Cancellation);
            if (ffmpeg.Log.Refusal is not null && _decoder.Version != FfmpegVersion.Installed)
            {
                Restart(_decoder.Input);
                return Begin();
            }

            string advice = _decoder.Input.IsUrl ? "Check the address, and that the camera is on." : Probe.Advice;
            string message = _decoder.HasTimedOut ? $"'{_name}' {Silence}. {advice}"
                : ffmpeg.Log.Refusal is not null ? $"Cannot read '{_name}': {ffmpeg.Failure}."
                : succeeded && ffmpeg.Log.FirstError is null
                    ? $"'{_name}' cannot be read as video: it holds no frame. {advice}"
                : $"'{_name}' cannot be read as video: {ffmpeg.Explain(advice)}";
            throw new DenoiseException(Hidden(message), error);
        }
        catch (InvalidDataException error)
        {
            throw new DenoiseException(
                $"ffmpeg cannot be used for '{_name}': {error.Message}. {FfmpegVersion.Remedy}.", error);
        }
    }

    private FrameFormat BeginConverted()
    {
        string own = _decoder.Banner.PixelFormat;
        bool isMosaic = own.StartsWith("bayer", StringComparison.Ordinal);
        string? twin = own == "pal8" ? "rgb24"
            : !isMosaic && own is [.. var stem, 'b', 'e'] ? PixelFormat.Named(stem + "le")?.Name
            : null;
        string keepRange = _decoder.Banner.Colour.Range == "pc" ? "scale=in_range=pc:out_range=pc," : "";
        Restart(_decoder.Input with { Filter = keepRange + (twin is null ? Decoder.Readable : $"format={twin}") });
        FrameFormat format = Begin() ?? throw new DenoiseException(
            $"'{_name}' has pixels of the format {own}, which cannot be read. Convert it with ffmpeg first.");

        bool isReal = own.Contains("f32", StringComparison.Ordinal) || own.Contains("f16", StringComparison.Ordinal);
        if (isReal || isMosaic || own.StartsWith("xyz", StringComparison.Ordinal))
        {
            Warn($"has pixels of the format {own}, which are converted to {_decoder.Banner.PixelFormat}.");
        }

        return format;
    }

    private void TellConversion()
    {
        if (_pixelFormatsMet.Add(_decoder.Stretch.PixelFormat))
        {
            Warn($"changes its pixel format to {_decoder.Stretch.PixelFormat} at frame {_count}. "
                + $"Such frames are converted to {_decoder.Banner.PixelFormat}, which it starts in.");
        }
    }

    private void Advance()
    {
        long time = _isPart && _listed is var (ticks, timestamps)
            ? Listed(ticks, timestamps)
            : _clock.Next(_decoder.Time);
        _lastStep = _timeOfFrameZero is null ? 0 : time - _lastTime;
        _timeOfFrameZero ??= time - Numbers.Rescale(_count, Info.Rate.Inverse, _clock.TimeBase);
        _lastTime = time;
        if (Info.Details.Companions is { } companions && companions.Restarts.Count != _clock.Restarts.Count)
        {
            companions.Restarts = [.. _clock.Restarts];
        }
    }

    private void Restore(Picture picture)
    {
        if (_notes.Shift > 0)
        {
            SampleWords.ShiftRight(SampleWords.Of(picture), _notes.Shift);
        }

        if (SampleWords.Clip(picture))
        {
            Damage ??= SampleWords.Clipped(_name, _count - 1, Info.Format);
        }
    }

    private void End(CancellationToken cancellation)
    {
        ChildProcess ffmpeg = _decoder.Process;
        bool succeeded = ffmpeg.Wait(cancellation);
        if (_decoder.HasTimedOut)
        {
            Damage ??= $"'{_name}' {Silence}.";
            return;
        }

        if (ffmpeg.WasKilled || (!succeeded && ffmpeg.Log.FirstError is null))
        {
            throw new DenoiseException(Hidden($"Cannot read '{_name}' past frame {_count}: {ffmpeg.Failure}."));
        }

        Damage ??= FindDamage(succeeded, cancellation);
        TellRepairs();
        if (Damage is not null)
        {
            return;
        }

        Info.Details.Companions?.LastTimestamp = _lastTime;

        // The counters in packets jump wherever two recordings meet.
        if (_decoder.Complaints.First is { } complaint && _clock.Restarts.Count == 0)
        {
            Warn(Hidden($"has a flaw ({complaint}), but no frame was found lost or concealed."));
        }
    }

    private string? FindDamage(bool succeeded, CancellationToken cancellation)
    {
        long? expected = ExpectedFrames();
        Verdict verdict = new(_decoder.Complaints, _count, expected);
        string? cause = _probe is null ? verdict.OfStream() : verdict.OfFile(() => StoredFrames(cancellation));
        cause ??= succeeded || _count >= expected ? null : _decoder.Process.Log.FirstError;

        double step = _clock.TimeBase.Value;
        string missing = expected > _count ? $" It should hold about {expected} frames." : "";
        return cause is not null ? Hidden($"'{_name}' is damaged or cut short ({cause}).{missing}")
            : _probe is not null && Verdict.IsCutAvi(_probe, _lastTime * step, _lastStep * step)
                ? $"'{_name}' is cut short.{missing}"
            : null;
    }

    // A header knows nothing of a second clock.
    private long? ExpectedFrames() =>
        _clock.Restarts.Count > 0 ? _describer.FramesIn((_lastTime - _timeOfFrameZero) * _clock.TimeBase.Value) + 1
        : _probe is null ? _describer.FramesIn(_decoder.Banner.Duration)
        : Info.FrameCount;

    // Interlaced video may store each field as a packet.
    private long StoredFrames(CancellationToken cancellation)
    {
        long packets = FrameList.Of(_request.Path, cancellation).Count;
        return Info.Format.Fields != FieldOrder.Progressive && packets >= 2 * _count ? packets / 2 : packets;
    }

    private void TellRepairs()
    {
        if (_notes.Rate is not null || _probe is null)
        {
            return;
        }

        if (_clock.Restarts.Count > 0)
        {
            Warn($"is in {_clock.Restarts.Count + 1} parts, whose clocks start again. They are put end to end.");
        }

        if (_clock.Repaired > 0)
        {
            Warn($"has times that stand still or run backward ({_clock.Repaired} of {_count}). "
                + "Those frames are timed by its rate.");
        }
    }

    private void Warn(string predicate) => _request.Warn($"'{_name}' {predicate}");

    private string Hidden(string message) => Passwords.Hide(message, _request.Path);
}
