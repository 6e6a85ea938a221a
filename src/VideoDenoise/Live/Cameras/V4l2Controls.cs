using System.Runtime.InteropServices;

namespace VideoDenoise.Live.Cameras;

/// <summary>A V4L2 camera's exposure and gain, for any thread.</summary>
internal sealed class V4l2Controls : IDisposable
{
    // V4L2_CID_EXPOSURE_ABSOLUTE counts in these. A bare sensor has V4L2_CID_EXPOSURE, in units of its own.
    private const int Microseconds = 100;

    private readonly Lock _lock = new();
    private readonly V4l2Device _device;

    // The driver would keep manual control for the next program, which may have no way to undo it.
    private readonly Dictionary<V4l2.ControlId, int> _automatic = [];
    private bool _isClosed;

    public V4l2Controls(V4l2Device device)
    {
        _device = device;
        Exposure = ReadBoth();
    }

    public Exposure Exposure { get; private set; }

    /// <inheritdoc cref="IAdjustable.Adjust"/>
    public void Adjust(CameraControl control, Func<ControlValue, double> next)
    {
        lock (_lock)
        {
            if (_isClosed || Find(control) is not { } range)
            {
                throw new DenoiseException("The camera cannot be adjusted: it is gone.");
            }

            if (AutomaticMode(control) is var (id, mode, manual) && Set(id, manual) == 0)
            {
                _automatic.TryAdd(id, mode);
            }

            double wanted = Read(control) is { } now ? next(now) / UnitOf(range) : range.Least;
            double step = Math.Max(range.Step, 1), steps = Math.Floor(((double)range.Most - range.Least) / step);
            int error = Set(range.Id, (int)(range.Least + step * Math.Clamp(Math.Round((wanted - range.Least) / step), 0, steps)));
            Exposure = ReadBoth();
            if (error != 0)
            {
                throw new DenoiseException($"The camera cannot be adjusted: {Marshal.GetPInvokeErrorMessage(error)}.");
            }
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            foreach ((V4l2.ControlId id, int mode) in _automatic)
            {
                _ = Set(id, mode);
            }

            _automatic.Clear();
            _isClosed = true;
        }
    }

    private static int UnitOf(V4l2.ControlRange range) => range.Id == V4l2.ControlId.ExposureTime ? Microseconds : 1;

    private Exposure ReadBoth() => new(Read(CameraControl.Exposure), Read(CameraControl.Gain));

    private ControlValue? Read(CameraControl control)
    {
        if (Find(control) is not { } range || Get(range.Id) is not { } value)
        {
            return null;
        }

        double unit = UnitOf(range);
        return new($"{range.Id}", value * unit, range.Least * unit, range.Most * unit, Math.Max(range.Step, 1) * unit)
        {
            IsTime = range.Id == V4l2.ControlId.ExposureTime,
            IsAutomatic = AutomaticMode(control) is not null,
        };
    }

    private V4l2.ControlRange? Find(CameraControl control) => control == CameraControl.Gain
        ? Query(V4l2.ControlId.Gain) ?? Query(V4l2.ControlId.AnalogueGain)
        : Query(V4l2.ControlId.ExposureTime) ?? Query(V4l2.ControlId.Exposure);

    // Null unless the camera sets it by itself. The exposure's modes are 0 for auto, 1 for manual, 2 for a manual time
    // with an automatic iris, and 3 for the reverse.
    private (V4l2.ControlId Id, int Mode, int Manual)? AutomaticMode(CameraControl control) => control switch
    {
        CameraControl.Gain when Get(V4l2.ControlId.AutoGain) is 1 => (V4l2.ControlId.AutoGain, 1, 0),
        CameraControl.Exposure when Get(V4l2.ControlId.AutoExposure) is (0 or 3) and int mode =>
            (V4l2.ControlId.AutoExposure, mode, 1),
        _ => null,
    };

    private V4l2.ControlRange? Query(V4l2.ControlId id)
    {
        V4l2.ControlRange range = new() { Id = id };
        return _device.Ask(V4l2.Request.QueryControl, ref range) == 0 && range.IsSettable ? range : null;
    }

    private int? Get(V4l2.ControlId id)
    {
        V4l2.Control control = new() { Id = id };
        return _device.Ask(V4l2.Request.GetControl, ref control) == 0 ? control.Value : null;
    }

    private int Set(V4l2.ControlId id, int value)
    {
        V4l2.Control control = new() { Id = id, Value = value };
        return _device.Ask(V4l2.Request.SetControl, ref control);
    }
}
