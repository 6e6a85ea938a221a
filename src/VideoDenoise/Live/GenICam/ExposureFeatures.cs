using VideoDenoise.Live.Cameras;

namespace VideoDenoise.Live.GenICam;

/// <summary>The features that hold a camera's exposure time and gain.</summary>
internal static class ExposureFeatures
{
    public static Exposure Read(Device device) => new(Read(device, CameraControl.Exposure), Read(device, CameraControl.Gain));

    /// <summary>Gives the settings that would do the same.</summary>
    public static Setting[] Change(Device device, CameraControl control, Func<ControlValue, double> next)
    {
        Setting[] manual = AutoOf(device, control) is { IsWritable: true } auto ? [new(auto.Name, "Off")] : [];
        Array.ForEach(manual, setting => device.Require(setting.Feature).Set(setting.Value));
        if (Find(device, control) is not { IsWritable: true } feature)
        {
            throw new AravisException("it has no such setting, or has locked it");
        }

        feature.SetNearest(next(Read(device, control)!));
        return [.. manual, new(feature.Name, FormattableString.Invariant($"{feature.Number}"))];
    }

    private static ControlValue? Read(Device device, CameraControl control) =>
        Find(device, control) is { Range: var (least, most) } feature
            ? new(feature.Name, feature.Number, least, most, feature.Step)
            {
                IsTime = control == CameraControl.Exposure,
                IsAutomatic = AutoOf(device, control) is { IsWritable: true, Value: "Continuous" },
            }
            : null;

    private static Feature? Find(Device device, CameraControl control) =>
        (control == CameraControl.Gain ? device.Find("Gain", "GainRaw") : device.Find("ExposureTime"))
            is { IsAvailable: true } feature ? feature : null;

    private static Feature? AutoOf(Device device, CameraControl control) => device.Find($"{control}Auto");
}
