using System.Text;
using OpenCvSharp;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Imaging;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Live.Sources;

/// <summary>
/// A camera, through OpenCV. It streams from the first read on, so the driver has no frames saved up by then.
/// </summary>
internal sealed class CameraSource : IFrameSource
{
    private const long PollNanoseconds = 100_000_000;

    // The driver gets buffers for about this long: enough to lose nothing to the scheduler, too few for a backlog.
    private const double BufferedSeconds = 0.05;

    private readonly VideoCapture _capture;
    private readonly Mat _image = new();
    private readonly bool _isV4l2;
    private readonly bool _unconverted;

    /// <summary>Takes over an open capture.</summary>
    public CameraSource(VideoCapture capture)
    {
        (_capture, _isV4l2) = (capture, capture.GetBackendName() == "V4L2");
        CameraMode mode = ModeOf(capture);
        (int width, int height) = mode.Size!.Value;
        FrameFormat? own = _isV4l2 ? CameraPixels.FormatOf(mode.PixelFormat, width, height) : null;
        _unconverted = own is not null && capture.Set(VideoCaptureProperties.ConvertRgb, 0);
        Info = new(_unconverted ? own! : new(width, height, Layout.Rgb),
            mode.Rate ?? new(30))
        { TimeBase = CaptureClock.TimeBase, RateIsKnown = mode.Rate is not null };
        capture.Set(VideoCaptureProperties.BufferSize,
            Math.Clamp(Math.Ceiling(Info.Rate.Value * BufferedSeconds), 2, 10));
    }

    public ClipInfo Info { get; }

    public IReadOnlyList<string> Files => [];

    public string? Damage => null;

    public static CameraSource Open(string camera, CameraMode asked, Action<string> warn)
    {
        // The format limits the sizes, and the size the rates.
        VideoCapture capture = CameraDevices.Open(camera);
        if (asked.PixelFormat is { } code)
        {
            capture.Set(VideoCaptureProperties.FourCC, BitConverter.ToInt32(Encoding.ASCII.GetBytes(code.PadRight(4))));
        }

        if (asked.Size is var (width, height))
        {
            (capture.FrameWidth, capture.FrameHeight) = (width, height);
        }

        if (asked.Rate is { } rate)
        {
            capture.Fps = rate.Value;
        }

        if (!capture.IsOpened() || capture.FrameWidth < 1 || capture.FrameHeight < 1)
        {
            capture.Dispose();
            throw new DenoiseException(
                $"Camera {camera} cannot be set to {asked}. Ask for another mode, or close the program that uses it.");
        }

        if (asked.Differences(ModeOf(capture)) is { } differences)
        {
            warn(differences);
        }

        return new(capture);
    }

    public static CameraMode ModeOf(VideoCapture capture) => new(
        (capture.FrameWidth, capture.FrameHeight),
        capture.Fps is >= 0.001 and < Limits.Rate and var fps ? new((long)Math.Round(fps * 1000), 1000) : null,
        Encoding.ASCII.GetString(BitConverter.GetBytes((uint)capture.Get(VideoCaptureProperties.FourCC)))
            .TrimEnd(' ', '\0'));

    public bool Read(Frame frame, CancellationToken cancellation)
    {
        try
        {
            // A frame that came incomplete is passed over.
            while (Grab(cancellation))
            {
                if (_capture.Retrieve(_image) && Fill(frame.Picture))
                {
                    frame.Timestamp = (long)Math.Round(1000 * _capture.Get(VideoCaptureProperties.PosMsec));
                    return true;
                }
            }
        }
        catch (OpenCVException)
        {
            // How OpenCV reports a device that has gone while it waits.
        }

        return false;
    }

    public void Dispose()
    {
        _capture.Dispose();
        _image.Dispose();
    }

    // A plain grab waits ten seconds for a silent camera, and cannot be cancelled.
    private bool Grab(CancellationToken cancellation)
    {
        do
        {
            cancellation.ThrowIfCancellationRequested();
        }
        while (_isV4l2 && !VideoCapture.WaitAny([_capture], out _, PollNanoseconds));

        return _capture.Grab();
    }

    private bool Fill(Picture picture)
    {
        if (_unconverted)
        {
            return CameraPixels.Unpack(_image.AsSpan<byte>(), picture);
        }

        if (_image.Type() != MatType.CV_8UC3 || _image.Cols != picture.Format.Width
            || _image.Rows != picture.Format.Height)
        {
            throw new DenoiseException(
                "OpenCV cannot decode this camera's frames. Ask for another --pixel-format, such as YUYV or MJPG.");
        }

        Mats.Split(_image, picture);
        return true;
    }
}
