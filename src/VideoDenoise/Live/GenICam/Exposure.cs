namespace VideoDenoise.Live.GenICam;

/// <summary>A camera's exposure time and gain, and the steps by which keys change them.</summary>
/// <param name="Time">0 where the camera does not say.</param>
/// <param name="Text">Both, as <c>--set</c> takes them.</param>
internal sealed record Exposure(TimeSpan Time, string Text)
{
    // Gains come in decibels, as factors or in a maker's own counts, so a notch is a share of the range.
    private const int GainNotches = 24;

    public static Exposure Of(Device device)
    {
        (Feature? time, Feature? gain) = (TimeOf(device), GainOf(device));
        string text = string.Join(", ", new[] { time, gain }.OfType<Feature>());
        return new(TimeSpan.FromMicroseconds(time?.Number ?? 0), text);
    }

    /// <summary>Two notches double the time.</summary>
    public static Setting[] Lengthen(Device device, int notches) =>
        Change(device, "ExposureAuto", TimeOf, time => ToThreeDigits(time.Number * Math.Pow(2, notches / 2.0)));

    public static Setting[] Amplify(Device device, int notches) => Change(device, "GainAuto", GainOf, gain =>
        gain.Number + notches * Math.Max((gain.Range.Most - gain.Range.Least) / GainNotches, gain.Step));

    private static double ToThreeDigits(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(value, 1))) - 2);
        return Math.Round(value / unit) * unit;
    }

    private static Feature? TimeOf(Device device) =>
        device.Find("ExposureTime") is { IsAvailable: true } time ? time : null;

    private static Feature? GainOf(Device device) =>
        device.Find("Gain", "GainRaw") is { IsAvailable: true } gain ? gain : null;

    private static Setting[] Change(Device device, string auto, Func<Device, Feature?> find, Func<Feature, double> next)
    {
        Setting[] manual = device.Find(auto) is { IsWritable: true } ? [new(auto, "Off")] : [];
        Array.ForEach(manual, setting => device.Require(setting.Feature).Set(setting.Value));
        if (find(device) is not { IsWritable: true } feature)
        {
            throw new AravisException("it has no such setting, or has locked it");
        }

        feature.SetNearest(next(feature));
        return [.. manual, new(feature.Name, FormattableString.Invariant($"{feature.Number}"))];
    }
}
