using VideoDenoise.Live.Cameras;
using static VideoDenoise.Live.GenICam.Aravis;
using static VideoDenoise.Live.GenICam.AravisLibrary;

namespace VideoDenoise.Live.GenICam;

/// <summary>A GigE Vision or USB3 Vision camera, which owns its <see cref="Device"/> once it is made.</summary>
internal sealed class GenICamCamera : Camera
{
    // GigE Vision 1 counts from 1 to this, and begins again at 1. The later standards count in 64 bits.
    private const ulong NumberPeriod = ushort.MaxValue;

    // Polls without a frame: between two questions whether it is still there, and before the first frame is overdue.
    private const int PollsPerQuestion = 10, PollsUntilOverdue = 60;

    private const int HeavyLossFrames = 10;
    private const double HeavyLossShare = 0.01;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50), LongestRelease = TimeSpan.FromSeconds(3);

    // Aravis is not thread-safe, and the user's commands come on another thread.
    private readonly Lock _lock = new();
    private readonly Device _device;
    private readonly Setup _setup;
    private readonly FrameStream _stream;
    private readonly CameraClock _clock;
    private readonly Action<string> _warn;
    private bool _isStreaming, _isGone, _isClosed, _hasAdvised;

    public GenICamCamera(Device device, Setup setup, Action<string> warn) : base(warn, NumberPeriod)
    {
        (_device, _setup, _warn) = (device, setup, warn);
        _clock = new(device.TicksPerSecond);
        Exposure = ExposureFeatures.Read(device);
        _stream = new(device, setup.Pixels, setup.Mode.Rate);
        _stream.AllowFor(Exposure.Duration);
    }

    public override CameraMode Mode => _setup.Mode;

    public Exposure Exposure { get; private set; }

    public override TimeSpan? Pause => _setup.IsTriggered ? null : 2 * Exposure.Duration;

    protected override FrameFormat Format => _setup.Pixels.Format;

    private string LossAdvice => _device.IsGigE
        ? "Use larger packets (an MTU of 9000 on the network card, and --set GevSCPSPacketSize=8192), "
            + $"allow larger socket buffers (on Linux: sysctl -w net.core.rmem_max={FrameStream.SocketBytes}), "
            + "or lower --fps or --size."
        : "Give the camera a USB 3 port of its own, allow larger buffers (on Linux: usbcore.usbfs_memory_mb=1000), "
            + "or lower --fps or --size.";

    /// <summary>Changes it while it streams, from any thread. Gives the settings that would do the same.</summary>
    public Setting[] Adjust(Func<Device, Setting[]> change)
    {
        lock (_lock)
        {
            try
            {
                Setting[] made = _isGone || _isClosed ? throw new AravisException("it is gone") : change(_device);
                Exposure = ExposureFeatures.Read(_device);
                _stream.AllowFor(Exposure.Duration);
                return made;
            }
            catch (AravisException error)
            {
                throw new DenoiseException($"The camera cannot be adjusted: {error.Message}.", error);
            }
        }
    }

    public override void Dispose()
    {
        lock (_lock)
        {
            if (_isClosed)
            {
                return;
            }

            _isClosed = true;
        }

        // Each farewell to a camera that has gone waits seconds for its answer.
        Thread releasing = new(Release) { IsBackground = true, Name = "release" };
        releasing.Start();
        releasing.Join(_isGone ? TimeSpan.Zero : LongestRelease);
    }

    protected override Arrival Capture(Frame frame, out ulong? number, CancellationToken cancellation)
    {
        number = null;
        Start();
        AdviseOnHeavyLoss();
        cancellation.ThrowIfCancellationRequested();
        FrameStamp? stamp;
        int polls = 1;
        for (; !_stream.TryTake(Poll, frame.Picture, out stamp); polls++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (polls % PollsPerQuestion == 0 && !Answers())
            {
                return Arrival.Gone;
            }

            if (polls == PollsUntilOverdue && _device.IsGigE && Pause < Poll * polls && Tally is { Whole: 0, Lost: 0 })
            {
                _warn("The camera answers, but no frame arrives. Let its UDP packets through the firewall, "
                    + "or make them smaller: --set GevSCPSPacketSize=1400.");
            }
        }

        if (stamp is not { } whole)
        {
            if (polls > 1)
            {
                FollowExposure();
            }

            return Arrival.Broken;
        }

        (frame.Timestamp, number) = (_clock.Next(whole.Own, whole.Arrival), whole.Number);
        return Arrival.Frame;
    }

    private void Start()
    {
        if (_isStreaming)
        {
            return;
        }

        lock (_lock)
        {
            _isStreaming = true;
            try
            {
                Check((ref e) => arv_camera_start_acquisition(_device.Handle, ref e));
            }
            catch (AravisException error)
            {
                throw new DenoiseException($"Camera {_device.Id} does not start: {error.Message}.", error);
            }
        }
    }

    // A frame that was waited for in vain may have had an exposure that the camera lengthened by itself.
    private void FollowExposure()
    {
        try
        {
            Adjust(_ => []);
        }
        catch (DenoiseException)
        {
            // The next wait finds out whether it has gone.
        }
    }

    private bool Answers()
    {
        lock (_lock)
        {
            _isGone = !_device.Answers();
            return !_isGone;
        }
    }

    private void AdviseOnHeavyLoss()
    {
        long lost = Tally.Lost, sent = lost + Tally.Whole;
        if (!_hasAdvised && lost >= HeavyLossFrames && lost > HeavyLossShare * sent)
        {
            _hasAdvised = true;
            _warn($"{lost} of the camera's first {sent} frames were lost on the way. {LossAdvice}");
        }
    }

    private void Release()
    {
        _ = _isStreaming && !_isGone && Try((ref e) => arv_camera_stop_acquisition(_device.Handle, ref e));
        _stream.Dispose();
        _device.Dispose();
    }
}
