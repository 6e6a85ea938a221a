using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Pipes;
using VideoDenoise.Formats.Text;
using VideoDenoise.Formats.Video.Nut;

namespace VideoDenoise.Formats.Video.Reading;

/// <summary>
/// An ffmpeg that decodes a file's or a stream's first video to raw frames, each once and with its own time.
/// </summary>
internal sealed class Decoder : IDisposable
{
    // NUT holds no negative time, so all are sent this many seconds late.
    private const long Delay = 100_000;
    private const string NetworkProtocols =
        "http,https,tcp,tls,udp,rtp,srtp,rtsp,rtsps,rtmp,rtmps,srt,crypto,httpproxy";

    private readonly ByteReader _reader;
    private NutReader? _nut;
    private PixelFormat? _pixels;
    private int[] _planes = [];
    private Interleaver? _interleaver;
    private byte[] _packed = [];

    /// <summary>Starts ffmpeg, and returns without waiting for it.</summary>
    /// <param name="path">A file or a URL.</param>
    /// <param name="isLive">Whether it can be read only once, and as it comes.</param>
    /// <param name="filter">What converts the frames; null leaves them in the codec's own format.</param>
    /// <param name="options">More of ffmpeg's options for the input.</param>
    public Decoder(string path, bool isLive, string? filter, params IEnumerable<string> options)
    {
        bool isUrl = VideoFormats.IsUrl(path);
        string[] input = isUrl
            ? ["-protocol_whitelist", NetworkProtocols,
                path.StartsWith("rtsp", StringComparison.OrdinalIgnoreCase) ? "-timeout" : "-rw_timeout", "15000000"]
            : ["-protocol_whitelist", "file"];

        // Frames that are held for probing, or by a decoder's threads, would all be latency.
        string[] prompt = isLive ? ["-analyzeduration", "200000", "-fpsprobesize", "0", "-thread_type", "slice"] : [];
        Process = new("ffmpeg",
        [
            "-max_error_rate", "1", "-copyts", "-noautorotate", .. input, .. prompt, .. options, "-i",
            isUrl ? path : ChildProcess.FileArgument(path),
            "-map", "0:V:0", "-map_metadata", "-1", "-map_chapters", "-1",
            .. filter is null ? [] : new[] { "-vf", filter }, "-noautoscale",
            "-fps_mode", "passthrough", "-enc_time_base", "1/1000000000", "-output_ts_offset", $"{Delay}", "-c:v",
            "rawvideo", "-threads", "1",
            "-f", "nut", "-write_index", "0", "-avioflags", "direct", "-flush_packets", "1", "pipe:1",
        ], Banner.Add);
        _reader = new(Process.Output);
    }

    public ChildProcess Process { get; }

    public Banner Banner { get; } = new();

    public Rational? PixelAspect => _nut!.PixelAspect;

    /// <summary>The last frame's time in the input, in nanoseconds.</summary>
    public long Time =>
        Numbers.Rescale(_nut!.Time, _nut.TimeBase, FrameClock.Nanosecond) - Delay * FrameClock.Nanosecond.Denominator;

    /// <summary>
    /// A filter that leaves the formats that we read alone, and turns any other into the nearest of them.
    /// </summary>
    public static string Readable =>
        "format=" + string.Join('|',
            PixelFormat.All.Where(format => format.Layout != Layout.Bayer).Select(format => format.Name));

    /// <summary>Waits for the first frame. Null where its pixel format is not one that we read.</summary>
    /// <exception cref="EndOfStreamException">ffmpeg ended without one.</exception>
    public FrameFormat? Begin(string name, CancellationToken cancellation)
    {
        _reader.Cancellation = cancellation;
        _nut = new(_reader);
        Banner.Await(cancellation);
        Limits.CheckSize(name, _nut.Width, _nut.Height);
        if ((_pixels = PixelFormat.Named(Banner.PixelFormat)) is null)
        {
            return null;
        }

        FrameFormat format = Limits.Check(name, _pixels.Sized((int)_nut.Width, (int)_nut.Height));
        _planes = _pixels.Planes;
        if (_pixels.Packed is { } order)
        {
            FrameFormat stored = format with { HasAlpha = format.HasAlpha || _pixels.IsPadded };
            (_interleaver, _packed) = (new(format, order, _pixels.IsPadded), new byte[stored.ByteCount]);
        }

        return format;
    }

    /// <summary>Fills a picture without gaps; false at the end.</summary>
    /// <exception cref="InvalidDataException">The frame has another size than the first.</exception>
    public bool Read(Picture picture, CancellationToken cancellation)
    {
        _reader.Cancellation = cancellation;
        try
        {
            if (_nut!.Next() is not { } size)
            {
                return false;
            }

            if (size != (_interleaver is null ? picture.Format.ByteCount : _packed.Length))
            {
                throw new InvalidDataException("the frames change size");
            }

            if (_interleaver is null)
            {
                foreach (int plane in _planes)
                {
                    _nut.Read(picture.GaplessBytes(plane));
                }

                return true;
            }

            _nut.Read(_packed);
            _interleaver.Split(_packed, picture);
            return true;
        }
        catch (EndOfStreamException)
        {
            return false;
        }
    }

    public void Dispose()
    {
        Process.Dispose();
        _reader.Dispose();
    }
}
