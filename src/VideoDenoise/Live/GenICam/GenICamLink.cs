using VideoDenoise.Live.Cameras;

namespace VideoDenoise.Live.GenICam;

/// <summary>
/// A run's tie to one GenICam camera. Opened again, it is the same camera, and has what the user last set.
/// </summary>
internal sealed class GenICamLink(
    string source, CameraMode asked, IReadOnlyList<Setting> settings, Action<string> warn, Action<string> tell)
    : IAdjustable
{
    private string _id = source[Discovery.Prefix.Length..];
    private Setting[] _adjusted = [];
    private GenICamCamera? _camera;

    public Exposure Exposure => _camera?.Exposure ?? Exposure.None;

    public static bool Names(string source) => source.StartsWith(Discovery.Prefix, StringComparison.OrdinalIgnoreCase);

    public Camera Open(CancellationToken cancellation)
    {
        if (AravisLibrary.Fault is { } fault)
        {
            throw new DenoiseException(fault);
        }

        _id = Discovery.Locate(_id);

        // Ctrl-C does not wait for an opening, but the process must, to give the camera back.
        bool wasBackground = Thread.CurrentThread.IsBackground;
        Thread.CurrentThread.IsBackground = false;
        try
        {
            cancellation.ThrowIfCancellationRequested();
            return _camera = Connect(cancellation);
        }
        catch (AravisException error)
        {
            throw new DenoiseException(
                $"Camera {_id} cannot be set up: {error.Message}. Check its cable, or switch it off and on.", error);
        }
        finally
        {
            Thread.CurrentThread.IsBackground = wasBackground;
        }
    }

    public void Adjust(CameraControl control, Func<ControlValue, double> next)
    {
        Setting[] made = _camera!.Adjust(device => ExposureFeatures.Change(device, control, next));
        _adjusted = [.. _adjusted.Where(old => made.All(setting => setting.Feature != old.Feature)), .. made];
    }

    private GenICamCamera Connect(CancellationToken cancellation)
    {
        var device = Device.Open(_id, cancellation);
        IDisposable held = device;
        try
        {
            var setup = Setup.Apply(device, asked, [.. settings, .. _adjusted]);
            GenICamCamera camera = new(device, setup, warn);
            held = camera;
            cancellation.ThrowIfCancellationRequested();
            tell($"Camera {_id}: {setup}.{(setup.IsTriggered ? " It waits for its trigger." : "")}");
            if (asked.Differences(setup.Mode) is { } differences)
            {
                warn(differences);
            }

            return camera;
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }
}
