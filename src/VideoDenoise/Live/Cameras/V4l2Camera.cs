using VideoDenoise.Formats.Text;

namespace VideoDenoise.Live.Cameras;

/// <summary>
/// A Linux camera, straight from its driver. OpenCV opens none that has only formats it cannot convert, rounds rates,
/// and does not say which frames the driver found spoilt.
/// </summary>
internal sealed class V4l2Camera : Camera
{
    private const int MostBuffers = 32;

    private static readonly (int Width, int Height) UnaskedSize = (640, 480);
    private static readonly Rational UnaskedRate = new(30);

    // The first that the camera grants is used.
    private static readonly string[] Codes =
        [.. CameraPixels.ColourCodes, .. JpegFrames.Codes, .. CameraPixels.GreyCodes];

    private static readonly string[] CodesLeftToOpenCv = ["XR24", "AR24", "411P", "S910"];

    private readonly V4l2Device _device;

    // Null for Motion JPEG.
    private readonly CameraPixels? _pixels;
    private bool _isStreaming;

    private V4l2Camera(V4l2Device device, V4l2.Format granted, Rational? askedRate, Action<string> warn) : base(warn)
    {
        _device = device;
        _pixels = PixelsOf(granted);
        FrameFormat format = _pixels?.Format ?? new(granted.Width, granted.Height, Layout.Rgb);
        Format = format.Layout == Layout.Yuv
            ? format with { LimitedRange = granted.IsLimitedRange, Matrix = granted.Matrix }
            : format;
        Limits.Check(device.Name, Format);
        if (_pixels is null)
        {
            OpenCvLibrary.Require("A camera's Motion JPEG");
        }

        Rational? rate = SetRate(device, askedRate ?? UnaskedRate);
        Mode = new((granted.Width, granted.Height), rate, FourCc.Code(granted.PixelFormat));
        device.QueueBuffers(BuffersFor(rate, MostBuffers));
        Controls = new(device);
    }

    public V4l2Controls Controls { get; }

    public override TimeSpan? Pause => 2 * Controls.Exposure.Duration;

    public override CameraMode Mode { get; }

    protected override FrameFormat Format { get; }

    /// <summary>Null for a camera in one of the rare formats that are left to OpenCV.</summary>
    public static V4l2Camera? TryOpen(string path, string name, CameraMode asked, Action<string> warn)
    {
        V4l2Device device = new(path, name);
        V4l2Camera? camera = null;
        try
        {
            if (SetFormat(device, asked, warn) is { } granted)
            {
                camera = new(device, granted, asked.Rate, warn);
            }

            return camera;
        }
        finally
        {
            if (camera is null)
            {
                device.Dispose();
            }
        }
    }

    public override void Dispose()
    {
        Controls.Dispose();
        _device.Dispose();
    }

    protected override Arrival Capture(Frame frame, out ulong? number, CancellationToken cancellation)
    {
        number = null;
        if (!_isStreaming)
        {
            _device.StartStreaming();
            _isStreaming = true;
        }

        if (_device.Dequeue(cancellation) is not { } buffer)
        {
            return Arrival.Gone;
        }

        (frame.Timestamp, number) = (buffer.Microseconds, buffer.Number);
        bool isWhole = !buffer.IsSpoilt && Fill(_device.BytesOf(buffer), frame.Picture);

        // If this fails the device has gone, which the next wait reports.
        _ = _device.TryQueue(buffer.Index);
        return isWhole ? Arrival.Frame : Arrival.Broken;
    }

    private static V4l2.Format? SetFormat(V4l2Device device, CameraMode asked, Action<string> warn)
    {
        if (device.Type == V4l2.BufferType.None)
        {
            throw new DenoiseException($"Camera {device.Name} gives no video. Pick another from live --list.");
        }

        (int width, int height) = asked.Size ?? UnaskedSize;
        foreach (string code in Candidates(asked.PixelFormat, warn))
        {
            uint number = FourCc.Number(code);
            V4l2.Format format = new() { Type = device.Type, Width = width, Height = height, PixelFormat = number };

            // A driver answers a format that it lacks with one that it has, or with an error.
            if (device.Try(V4l2.Request.SetFormat, ref format) && format.PixelFormat == number)
            {
                return PixelsOf(format) is not null || JpegFrames.Codes.Contains(code) ? format : null;
            }

            if (device.IsBusy)
            {
                throw device.Failure("be set");
            }
        }

        string offered = string.Join(", ", OfferedCodes(device).DefaultIfEmpty("no format that it names"));
        throw new DenoiseException($"Camera {device.Name} offers {offered}, which cannot be read. "
            + "Have its maker's program or FFmpeg pipe Y4M to live instead.");
    }

    private static IEnumerable<string> Candidates(string? asked, Action<string> warn)
    {
        string[] readable = [.. Codes, .. CodesLeftToOpenCv];
        if (asked is not null && !readable.Contains(asked))
        {
            warn($"{asked} frames cannot be read, so the camera is asked for another format.");
        }

        return readable.OrderBy(code => code != asked);
    }

    private static IEnumerable<string> OfferedCodes(V4l2Device device)
    {
        V4l2.FormatEntry entry = new() { Type = device.Type };
        for (; device.Try(V4l2.Request.ListFormats, ref entry); entry.Index++)
        {
            yield return FourCc.Code(entry.PixelFormat) ?? $"0x{entry.PixelFormat:X8}";
        }
    }

    /// <summary>Gives the rate that the camera then has, or null if it does not say.</summary>
    private static Rational? SetRate(V4l2Device device, Rational asked)
    {
        Rational interval = asked.Inverse.Narrow();
        V4l2.Parameters parameters = new()
        {
            Type = device.Type,
            IntervalNumerator = (uint)interval.Numerator,
            IntervalDenominator = (uint)interval.Denominator,
        };

        // A camera with a fixed rate refuses this, and may still tell its rate.
        _ = device.Try(V4l2.Request.SetParameters, ref parameters);
        parameters = new() { Type = device.Type };
        if (!device.Try(V4l2.Request.GetParameters, ref parameters) || parameters.IntervalNumerator == 0)
        {
            return null;
        }

        Rational rate = new(parameters.IntervalDenominator, parameters.IntervalNumerator);
        return Limits.IsRate(rate) ? rate : null;
    }

    private static CameraPixels? PixelsOf(V4l2.Format format) =>
        CameraPixels.Of(FourCc.Code(format.PixelFormat), format.Width, format.Height, format.Stride);

    private bool Fill(ReadOnlySpan<byte> bytes, Picture picture) =>
        _pixels?.Unpack(bytes, picture) ?? JpegFrames.Decode(bytes, picture);
}
