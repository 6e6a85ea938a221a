using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Pipes;
using VideoDenoise.Formats.Text;
using VideoDenoise.Formats.Video.Nut;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>What a <see cref="Decoder"/> is to read.</summary>
/// <param name="Path">A file or a URL.</param>
/// <param name="IsLive">Whether it can be read only once, and as it comes.</param>
internal sealed record DecoderInput(string Path, bool IsLive)
{
    public bool IsUrl { get; } = VideoFormats.IsUrl(Path);

    /// <summary>What converts the frames; null leaves them in the codec's own format.</summary>
    public string? Filter { get; init; }

    /// <summary>More of ffmpeg's options for the input.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];

    /// <summary>How long a URL's sender may be silent.</summary>
    public TimeSpan Patience { get; init; } = StreamAddress.Patience;
}

/// <summary>
/// An ffmpeg that decodes a file's or a stream's first video to raw frames, each once and with its own time. Frames in
/// another pixel format than the first are converted to that.
/// </summary>
internal sealed class Decoder : IDisposable
{
    // NUT holds no negative time, so all are sent this many steps late: about a day.
    private const long Delay = 200_000_000_000_000;

    private readonly ByteReader _reader;
    private readonly Stretches _stretches = new();
    private readonly Timer? _watch;
    private NutReader? _nut;
    private int[] _planes = [];
    private Interleaver? _interleaver;
    private byte[] _packed = [];
    private bool? _hasMarks;

    /// <summary>Starts ffmpeg, and returns without waiting for it.</summary>
    public Decoder(DecoderInput input)
    {
        Input = input;
        Complaints = new(joinsMidway: input.IsLive);
        Process = new("ffmpeg", Arguments(), Hear);
        _reader = new(Process.Output);
        _watch = input.IsUrl ? new(_ => GiveUp()) : null;
    }

    /// <summary>A filter that leaves the formats that we read alone, and turns others into the nearest.</summary>
    public static string Readable => "format=" + string.Join(
        '|', PixelFormat.All.Where(format => format.Layout != Layout.Bayer).Select(format => format.Name));

    public DecoderInput Input { get; }

    /// <summary>The one that its arguments were written for.</summary>
    public FfmpegVersion Version { get; } = FfmpegVersion.Likely;

    public ChildProcess Process { get; }

    public Banner Banner { get; } = new();

    public Complaints Complaints { get; }

    /// <summary>The one that the last frame belongs to.</summary>
    public Stretch Stretch { get; private set; } = new("", "", null);

    /// <summary>Whether we ended it because the sender was silent.</summary>
    public bool HasTimedOut { get; private set; }

    public Rational? PixelAspect => _nut!.PixelAspect;

    /// <summary>The last frame's time in the input, in nanoseconds.</summary>
    public long Time => Numbers.Rescale((_nut!.Time - Delay) & ~1, _nut.TimeBase, FrameClock.Nanosecond);

    /// <summary>Waits for the first frame. Null where its pixel format is not one that we read.</summary>
    /// <exception cref="EndOfStreamException">ffmpeg ended without one.</exception>
    public FrameFormat? Begin(string name, CancellationToken cancellation)
    {
        _reader.Cancellation = cancellation;
        Watch(true);
        _nut = new(_reader);
        Watch(false);
        Banner.Await(cancellation);
        Limits.CheckSize(name, _nut.Width, _nut.Height);

        // After a seek, the first stretches may have no frame left.
        do
        {
            Stretch = _stretches.Next(cancellation);
        }
        while (Stretch.Size != $"{_nut.Width}x{_nut.Height}");

        if (PixelFormat.Named(Banner.PixelFormat) is not { } pixels)
        {
            return null;
        }

        FrameFormat format = Limits.Check(name, pixels.Sized((int)_nut.Width, (int)_nut.Height));
        _planes = pixels.Planes;
        if (pixels.Packed is { } order)
        {
            FrameFormat stored = format with { HasAlpha = format.HasAlpha || pixels.IsPadded };
            _interleaver = new(format, order, pixels.IsPadded);
            _packed = new byte[stored.ByteCount];
        }

        return format;
    }

    /// <summary>Fills a picture without gaps; false at the end.</summary>
    /// <exception cref="InvalidDataException">The frame has another size than the first.</exception>
    public bool Read(Picture picture, CancellationToken cancellation)
    {
        _reader.Cancellation = cancellation;
        Watch(true);
        try
        {
            if (_nut!.Next() is not { } bytes)
            {
                return false;
            }

            FollowStretch(cancellation);
            if (bytes != (_interleaver is null ? picture.Format.ByteCount : _packed.Length))
            {
                throw new InvalidDataException("the frames change size");
            }

            ReadPixels(picture);
            return true;
        }
        catch (EndOfStreamException)
        {
            return false;
        }
        finally
        {
            Watch(false);
        }
    }

    public void Dispose()
    {
        // This waits for a watch that is just ending the process.
        _watch?.DisposeAsync().AsTask().Wait();
        Process.Dispose();
        _reader.Dispose();
    }

    private List<string> Arguments()
    {
        List<string> arguments = ["-max_error_rate", "1", "-copyts", "-noautorotate", .. Input.Options];
        arguments.AddRange(FfmpegThreads.Arguments);
        if (Input.IsLive)
        {
            // Frames that are held for probing, or by a decoder's threads, would all be latency.
            arguments.AddRange(["-analyzeduration", "200000", "-fpsprobesize", "0", "-thread_type", "slice"]);
        }

        arguments.AddRange(Input.IsUrl
            ? StreamAddress.Input(Input.Path, Version, Input.Patience)
            : ChildProcess.FileInput(Input.Path));
        arguments.AddRange(["-map", "0:V:0", "-map_metadata", "-1", "-map_chapters", "-1", "-noautoscale"]);
        arguments.AddRange(["-vf", Stretches.MarkingFilter + (Input.Filter is null ? "" : $",{Input.Filter}")]);

        // The muxer would alter times that run backward. It judges by the decoding times, which NUT does not keep.
        arguments.AddRange([.. Version.KeepEveryFrame, "-enc_time_base", Stretches.TimeBase]);
        arguments.AddRange(["-c:v", "rawvideo", "-threads", "1", "-bsf:v", $"setts=pts=PTS+{Delay}:dts=N"]);
        arguments.AddRange(["-f", "nut", "-write_index", "0", "-avioflags", "direct", "-flush_packets", "1", "pipe:1"]);
        return arguments;
    }

    private void Hear(LogLine line)
    {
        FfmpegVersion.Notice(line.Text);
        Complaints.Add(line);
        _stretches.Add(line);
        Banner.Add(line);
    }

    // ffmpeg's own limit comes first where it has one, since it then hands over the frames that it holds.
    private void Watch(bool isWaiting) =>
        _watch?.Change(isWaiting ? Input.Patience * 1.1 : Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

    private void GiveUp()
    {
        HasTimedOut = true;
        Process.Kill();
    }

    private void FollowStretch(CancellationToken cancellation)
    {
        // Times past 52 days are too large for the mark. A change is then met as soon as it is logged, which is early.
        bool isMarked = Stretches.IsMarked(_nut!.Time);
        Stretch? next = _hasMarks switch
        {
            true when isMarked => _stretches.Next(cancellation),
            false => _stretches.TryNext(),
            _ => null,
        };
        _hasMarks ??= isMarked;
        if (next is not null && next.Size != Stretch.Size)
        {
            throw new InvalidDataException($"the frames change size, from {Stretch.Size} to {next.Size}");
        }

        Stretch = next ?? Stretch;
    }

    private void ReadPixels(Picture picture)
    {
        if (_interleaver is not null)
        {
            _nut!.Read(_packed);
            _interleaver.Split(_packed, picture);
            return;
        }

        foreach (int plane in _planes)
        {
            _nut!.Read(picture.GaplessBytes(plane));
        }
    }
}
