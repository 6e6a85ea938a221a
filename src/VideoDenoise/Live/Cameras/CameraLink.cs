namespace VideoDenoise.Live.Cameras;

/// <summary>A run's tie to one of <see cref="CameraDevices"/>. Opened again, it has the exposure and gain last set.</summary>
internal sealed class CameraLink(string name, CameraMode asked, Action<string> warn) : IAdjustable
{
    private readonly Lock _lock = new();
    private readonly Dictionary<CameraControl, double> _adjusted = [];
    private V4l2Controls? _controls;

    public Exposure Exposure => _controls?.Exposure ?? Exposure.None;

    public Camera Open()
    {
        Camera camera = CameraDevices.Open(name, asked, warn);
        lock (_lock)
        {
            _controls = (camera as V4l2Camera)?.Controls;
            try
            {
                foreach ((CameraControl control, double value) in _adjusted)
                {
                    _controls?.Adjust(control, _ => value);
                }
            }
            catch (DenoiseException error)
            {
                warn(error.Message);
            }
        }

        return camera;
    }

    public void Adjust(CameraControl control, Func<ControlValue, double> next)
    {
        lock (_lock)
        {
            _controls?.Adjust(control, next);
            if (Exposure[control] is { } now)
            {
                _adjusted[control] = now.Value;
            }
        }
    }
}
