using VideoDenoise.Formats.Stored;
using VideoDenoise.Live.Cameras;
using static VideoDenoise.Live.GenICam.Aravis;
using static VideoDenoise.Live.GenICam.AravisLibrary;

namespace VideoDenoise.Live.GenICam;

/// <summary>What <c>--set</c> gives.</summary>
internal sealed record Setting(string Feature, string Value);

/// <summary>How a camera came to be set.</summary>
/// <param name="Mode">What it granted.</param>
/// <param name="Pixels">How its frames are read.</param>
/// <param name="IsTriggered">Whether it sends frames only when told to.</param>
/// <param name="Settings">Each setting as it was read back.</param>
internal sealed record Setup(CameraMode Mode, GenICamPixels Pixels, bool IsTriggered, IReadOnlyList<string> Settings)
{
    /// <summary>Asks for the mode, and then makes the settings in their order.</summary>
    public static Setup Apply(Device device, CameraMode asked, IEnumerable<Setting> settings)
    {
        // A program that was killed leaves it streaming, to nowhere and with its features locked.
        _ = Try((ref e) => arv_camera_stop_acquisition(device.Handle, ref e));
        if (device.Find("AcquisitionMode") is { IsWritable: true } acquisition)
        {
            acquisition.Set("Continuous");
        }

        Feature format = device.Require("PixelFormat");
        if ((asked.PixelFormat ?? ReadableInPlaceOf(format)) is { } name && name != format.Value)
        {
            format.Set(name);
        }

        if (asked.Size is var (width, height))
        {
            SetSide(device.Require("Width"), device.Find("OffsetX"), width);
            SetSide(device.Require("Height"), device.Find("OffsetY"), height);
        }

        AskRate(device, asked.Rate);
        double? before = NominalRate(device);
        string[] made = [.. settings.Select(setting => Make(device.Require(setting.Feature), setting.Value))];
        bool isTriggered = HasTrigger(device);

        // A shorter exposure may allow the rate now. Asking would undo a trigger, or a rate among the settings.
        if (!isTriggered && before < asked.Rate?.Value && NominalRate(device) == before)
        {
            AskRate(device, asked.Rate);
        }

        GenICamPixels pixels = PixelsOf(device, format);
        Rational? rate = isTriggered && asked.Rate is null ? null : Rates.Nearest(TrueRate(device) ?? 0);
        return new(new((pixels.Format.Width, pixels.Format.Height), rate, format.Value), pixels, isTriggered, made);
    }

    public override string ToString() => string.Join(", ", [$"{Mode}", .. Settings]);

    private static string Make(Feature feature, string value)
    {
        feature.Set(value);
        return feature.ToString();
    }

    // Colour cameras often start in a YUV format.
    private static string? ReadableInPlaceOf(Feature format) =>
        GenICamPixels.Knows(format.Value) ? null : format.Choices.FirstOrDefault(GenICamPixels.Knows);

    private static GenICamPixels PixelsOf(Device device, Feature format)
    {
        (long width, long height) = (device.Require("Width").Whole, device.Require("Height").Whole);
        Limits.CheckSize(device.Id, width, height);
        string[] others = [.. format.Choices.Where(name => name != format.Value && GenICamPixels.Knows(name))];
        GenICamPixels pixels = GenICamPixels.Of(format.Value, (uint)format.Whole, (int)width, (int)height)
            ?? throw new UsageException($"{format.Value} frames cannot be read. " + (others is []
                ? "Have the maker's program pipe Y4M to live instead."
                : $"Give --pixel-format one of {string.Join(", ", others)}."));
        Limits.Check(device.Id, pixels.Format);
        return pixels;
    }

    private static void SetSide(Feature side, Feature? offset, int length)
    {
        // An offset that the last program left shortens the longest side.
        if (length > side.Range.Most && offset is { IsWritable: true })
        {
            offset.SetNearest(0);
        }

        if (side.IsWritable)
        {
            side.SetNearest(length);
        }
    }

    // Aravis keeps it within the camera's range, and turns triggers off. A refusal shows in what is granted.
    private static void AskRate(Device device, Rational? rate)
    {
        if (rate is { } asked)
        {
            KeepingTrigger(device, _ => Try((ref e) => arv_camera_set_frame_rate(device.Handle, asked.Value, ref e)));
        }
    }

    private static double? NominalRate(Device device)
    {
        double rate = 0;
        return Try((ref e) => rate = arv_camera_get_frame_rate(device.Handle, ref e)) ? rate : null;
    }

    // Some cameras take any rate, and tell elsewhere what the exposure and the link leave of it.
    private static double? TrueRate(Device device) =>
        device.Find("ResultingFrameRate", "AcquisitionResultingFrameRate") is { IsAvailable: true } resulting
            ? resulting.Number
            : NominalRate(device);

    private static bool HasTrigger(Device device)
    {
        bool IsOn() => device.Find("TriggerMode") is { IsAvailable: true, Value: not "Off" };
        bool IsOnFor(Feature selector, string trigger)
        {
            selector.Set(trigger);
            return IsOn();
        }

        return KeepingTrigger(
            device, selector => selector?.Choices.Any(trigger => IsOnFor(selector, trigger)) ?? IsOn());
    }

    // TriggerMode means the trigger that is selected, so whatever goes through them must select that one again.
    private static bool KeepingTrigger(Device device, Func<Feature?, bool> visit)
    {
        Feature? selector = device.Find("TriggerSelector") is { IsWritable: true } found ? found : null;
        string selected = selector?.Value ?? "";
        bool result = visit(selector);
        selector?.Set(selected);
        return result;
    }
}
