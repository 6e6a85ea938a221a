using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>A video file or a stream, decoded by ffmpeg.</summary>
internal sealed class VideoSource : IFrameSource
{
    private readonly SourceRequest _request;
    private readonly string _name;
    private readonly Probe? _probe;
    private readonly Notes _notes;
    private readonly FrameClock _clock;
    private readonly List<string> _options = [];
    private Decoder _decoder;
    private long _count, _lastTime;
    private bool _ended;

    /// <summary>A source that <paramref name="isLive"/> can be opened once only, so it goes without ffprobe.</summary>
    public VideoSource(SourceRequest request, bool isLive)
    {
        (_request, _name) = (request, Passwords.Hide(request.Path));
        Files = VideoFormats.IsUrl(request.Path) ? [] : [request.Path];

        // ffmpeg is slow to start, so it does that while ffprobe runs.
        _decoder = new(request.Path, isLive, isLive ? Decoder.Readable : null);
        try
        {
            _probe = isLive ? null : Probe.Run(request.Path, request.Cancellation);
            _notes = _probe?.Notes ?? new();
            _options.AddRange(_probe?.AlphaDecoder is { } decoder ? ["-c:v", decoder] : []);
            SeekByRate();
            if (_options.Count > 0)
            {
                Restart(filter: null);
            }

            FrameFormat format = Begin() ?? BeginConverted();
            _notes = _notes.Bits + _notes.Shift <= format.BitDepth ? _notes : _notes with { Bits = null, Shift = 0 };
            Rational? rate = (_probe?.Rate ?? _decoder.Banner.Rate) is { } claimed && Limits.IsRate(claimed)
                ? claimed
                : null;
            _clock = new(_probe?.Tick ?? new(1, 90_000), rate ?? IndexedSource.AssumedRate, _probe?.Origin ?? 0);
            Info = Describe(format, rate);
            Info.Details.Companions?.FrameCount = Info.FrameCount;
        }
        catch
        {
            _decoder.Dispose();
            throw;
        }

        if (_probe is null && _decoder.Banner.HasAudio)
        {
            request.Warn($"'{_name}' has sound, which is not taken from a stream.");
        }

        foreach (string lost in _probe?.SideData ?? [])
        {
            request.Warn($"'{_name}' has side data that no output keeps: {lost}.");
        }
    }

    public ClipInfo Info { get; }

    public IReadOnlyList<string> Files { get; }

    public string? Damage { get; private set; }

    public string? Shortfall { get; private set; }

    /// <summary>Reads the whole file, without decoding it: headers round, count gaps, and outlast a cut.</summary>
    public long? CountFrames(CancellationToken cancellation)
    {
        if (_probe is null)
        {
            return null;
        }

        (long count, string? error) = Probe.CountFrames(_request.Path, cancellation);
        Shortfall = error is null ? null : $"'{_name}' is damaged or cut short ({error}).";
        return count;
    }

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        try
        {
            while (!_ended && _decoder.Read(frame.Picture, cancellation))
            {
                _lastTime = _clock.Next(_decoder.Time);
                frame.Timestamp = _notes.Rate is null ? _lastTime : _count;
                if (_count++ >= _request.Start)
                {
                    Restore(frame.Picture);
                    return true;
                }
            }
        }
        catch (InvalidDataException error)
        {
            (_ended, Damage) = (true,
                $"'{_name}' cannot be read past frame {_count - 1}: {error.Message}. Convert it to one size "
                    + "with ffmpeg first.");
        }

        if (!_ended)
        {
            _ended = true;
            End(cancellation);
        }

        return false;
    }

    public void Dispose() => _decoder.Dispose();

    private void Restart(string? filter)
    {
        Decoder next = new(_request.Path, isLive: false, filter, _options);
        _decoder.Dispose();
        _decoder = next;
    }

    private void SeekByRate()
    {
        // Fewer frames are as quickly read. The same margin keeps the seek inside a file whose length is a little off.
        const int WorthSeeking = 50;
        if (_request.StartByRate && _probe is { Rate: { } rate, Duration: { } duration }
            && Math.Min(_request.Start, (long)(duration * rate.Value) - WorthSeeking) is > WorthSeeking and long frame)
        {
            _count = frame;
            _options.AddRange(["-ss", (_probe.VideoDelay + (frame - 0.5) / rate.Value).ToText(6)]);
        }
    }

    private FrameFormat? Begin()
    {
        try
        {
            return _decoder.Begin(_name, _request.Cancellation);
        }
        catch (EndOfStreamException error)
        {
            string cause = _decoder.Process.Wait(_request.Cancellation) && _decoder.Process.Log.FirstError is null
                ? "it holds no frame"
                : _decoder.Process.Failure;
            string remedy = _decoder.Process.Log.FirstError?.StartsWith(
                "Unrecognized option", StringComparison.Ordinal) == true ? " Install FFmpeg 5.1 or later."
                : _decoder.Process.WasKilled ? ""
                : Files.Count == 0 ? " Check the address, and that the camera is on."
                : " Check that it is a video, and was copied in full.";
            throw new DenoiseException(Hidden($"'{_name}' cannot be read as video: {cause}.{remedy}"), error);
        }
        catch (InvalidDataException error)
        {
            throw new DenoiseException(
                $"ffmpeg cannot be used for '{_name}': {error.Message}. Install FFmpeg 5.1 or later.", error);
        }
    }

    private FrameFormat BeginConverted()
    {
        (string own, bool isFullRange) = (_decoder.Banner.PixelFormat, _decoder.Banner.Colour.Range == "pc");
        bool isMosaic = own.StartsWith("bayer", StringComparison.Ordinal);
        string? twin = own == "pal8"
            ? "rgb24"
            : !isMosaic && own is [.. var stem, 'b', 'e'] ? PixelFormat.Named(stem + "le")?.Name : null;
        string filter = (isFullRange ? "scale=in_range=pc:out_range=pc," : "")
            + (twin is null ? Decoder.Readable : $"format={twin}");
        Restart(filter);
        FrameFormat format = Begin() ?? throw new DenoiseException(
            $"'{_name}' has pixels of the format {own}, which cannot be read. Convert it with ffmpeg first.");
        bool isReal = own.Contains("f32", StringComparison.Ordinal) || own.Contains("f16", StringComparison.Ordinal);
        if (isReal || isMosaic || own.StartsWith("xyz", StringComparison.Ordinal))
        {
            _request.Warn(
                $"'{_name}' has pixels of the format {own}, which are converted to {_decoder.Banner.PixelFormat}.");
        }

        return format;
    }

    private ClipInfo Describe(FrameFormat format, Rational? rate)
    {
        Banner banner = _decoder.Banner;
        ColourTags colour = banner.Colour with
        {
            Range = banner.PixelFormat.StartsWith("yuvj", StringComparison.Ordinal)
                ? "pc"
                : _notes.Range ?? banner.Colour.Range,
            Matrix = _notes.Matrix ?? banner.Colour.Matrix,
            ChromaLocation = _probe?.ChromaLocation,
        };
        format = ColourNames.Apply(colour, format) with
        {
            BitDepth = _notes.Bits ?? format.BitDepth,
            Fields = banner.Fields == FieldOrder.Progressive ? _probe?.Fields ?? default : banner.Fields,
        };

        ClipDetails details = _probe?.Describe(_clock.Origin, _request.Start > 0) ?? new() { Kind = "Stream" };
        long? estimate = details.Duration * rate?.Value is >= 0.5 and < long.MaxValue and double frames
            ? (long)Math.Round(frames)
            : null;
        return new(format, _notes.Rate ?? rate ?? IndexedSource.AssumedRate)
        {
            TimeBase = _notes.Rate?.Inverse ?? _clock.TimeBase,
            RateIsKnown = (_notes.Rate ?? rate) is not null,
            FrameCount = _probe?.ListedFrames is { } listed && !(estimate < listed && !_probe.IsAvi)
                ? listed
                : estimate,
            PixelAspect = _decoder.PixelAspect,
            Details = details with
            {
                Colour = colour,
                RecordedRate = _notes.Recorded,
                OriginalRate = _notes.Original,
                Duration = _notes.Rate is null ? details.Duration : null,
            },
        };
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
        ChildProcess process = _decoder.Process;
        bool succeeded = process.Wait(cancellation);
        if (process.WasKilled || (!succeeded && process.Log.FirstError is null))
        {
            throw new DenoiseException(Hidden($"Cannot read '{_name}' past frame {_count}: {process.Failure}."));
        }

        // An AVI that is cut between two frames gives no error. Its header counts the empty frames that stand for gaps
        // too.
        bool isShort = _probe is { IsAvi: true, ListedFrames: { } listed }
            && Numbers.Rescale(_lastTime, _clock.TimeBase, _probe.Tick)
                + 2 * Math.Ceiling(1 / (_probe.Rate?.Value * _probe.Tick.Value ?? 1)) <= listed;
        string missing = Info.FrameCount > _count ? $" It should hold about {Info.FrameCount} frames." : "";
        Damage ??= process.Log.FirstError is { } error
            ? Hidden($"'{_name}' is damaged or cut short ({error}).{missing}")
            : isShort ? $"'{_name}' is cut short.{missing}" : null;
        if (_clock.Repaired > 0 && _notes.Rate is null && _probe is not null)
        {
            _request.Warn(
                $"'{_name}' has times that stand still or run backward ({_clock.Repaired} of {_count}). Those frames "
                    + "are timed by its rate.");
        }

        if (Damage is null && Info.Details.Companions is { } companions)
        {
            companions.LastTimestamp = _lastTime;
        }
    }

    private string Hidden(string message) => Passwords.Hide(message, _request.Path);
}
