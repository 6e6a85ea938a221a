using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Microscopy;

/// <summary>
/// ScanImage's settings, as lines of <c>name = value</c>. Its pages run through channels, the frames taken at one
/// depth, slices, and volumes. Each setting is looked up under the names of versions 3, 4 and 5, and 2016 on.
/// </summary>
internal sealed class ScanImage
{
    private static readonly string[] Prefixes =
        ["state.acq.", "scanimage.SI4.", "scanimage.SI5.", "scanimage.SI.", "SI."];

    private readonly Dictionary<string, string> _settings = [];

    private ScanImage(string text)
    {
        foreach (ReadOnlySpan<char> span in text.AsSpan().EnumerateLines())
        {
            string line = span.Trim().ToString();
            if (Array.Find(Prefixes, prefix => line.StartsWith(prefix, StringComparison.Ordinal)) is { } found
                && line[found.Length..].Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value])
            {
                _settings.TryAdd(name, value);
            }
        }
    }

    private long? Channels => Count("numberOfChannelsSave")
        ?? Setting("channelsSave", "hChannels.channelSave")?.Split(['[', ']', ';', ',', ' '],
            StringSplitOptions.RemoveEmptyEntries).Length;

    private bool IsFast => IsOn("fastZEnable", "hFastZ.enable");

    // While the focus flies back it scans on, and those frames are saved too.
    private long Slices
    {
        get
        {
            long slices = Count(
                "numberOfZSlices", "stackNumSlices", "hStackManager.actualNumSlices", "hStackManager.numSlices") ?? 1;
            bool isStack = slices > 1 && Setting("hStackManager.enable") is not ("false" or "0")
                && Setting("acqState") != "'focus'";
            long flyback = IsFast && FramesAtDepth == 1 && Setting("fastZDiscardFlybackFrames") is not ("false" or "0")
                ? Count("fastZNumDiscardFrames", "hFastZ.numDiscardFlybackFrames") ?? 0
                : 0;
            return isStack && FramesAtDepth is not null ? slices + flyback : 1;
        }
    }

    private long Averaged => Count("numAvgFramesSave", "acqNumAveragedFrames", "hScan2D.logAverageFactor") ?? 1;

    // Null where it went on until it was stopped.
    private long? FramesAtDepth =>
        Count("numberOfFrames", "acqNumFrames", "hStackManager.framesPerSlice") is { } frames
            ? Math.Max(frames / Averaged, 1)
            : IsFast ? 1 : null;

    private double? PagesPerSecond =>
        (Numbers.Real(Setting("frameRate", "scanFrameRate", "hRoiManager.scanFrameRate"))
            ?? 1 / Numbers.Real(Setting("scanFramePeriod"))) / Averaged;

    /// <summary>Null where the text is not ScanImage's.</summary>
    public static PageMap? Map(string text, long pages)
    {
        if (!Array.Exists(Prefixes, prefix => text.Contains(prefix, StringComparison.Ordinal))
            || new ScanImage(text) is not { Channels: > 0 and long channels } settings)
        {
            return null;
        }

        // A stack may have been stopped before its last slice.
        long scans = Over(pages, channels);
        long atDepth = Math.Min(settings.Slices > 1 ? settings.FramesAtDepth!.Value : scans, scans);
        var axes = Axes.Checked(channels, Math.Min(settings.Slices, Over(scans, atDepth)));
        long perVolume = axes.Slices * atDepth;
        long frames = scans / perVolume * atDepth + Math.Min(scans % perVolume, atDepth);
        double? rate = settings.PagesPerSecond;
        return new(axes, frames, (time, layer) => new(ScanOf(time, layer / channels) * channels + layer % channels))
        {
            Kind = "TIFF, ScanImage",
            Rate = atDepth > 1 || frames == 1 ? Rates.Nearest(rate ?? 0)
                : settings.IsFast ? Rates.Nearest(rate / axes.Slices ?? 0)
                : null,
        };

        long ScanOf(long time, long slice) => time / atDepth * perVolume + slice * atDepth + time % atDepth;

        static long Over(long count, long size) => (count + size - 1) / size;
    }

    private string? Setting(params string[] names) =>
        names.Select(name => _settings.GetValueOrDefault(name)).FirstOrDefault(value => value is not null);

    private bool IsOn(params string[] names) => Setting(names) is "true" or "1";

    private long? Count(params string[] names) =>
        Numbers.Real(Setting(names)) is >= 1 and <= int.MaxValue and double count ? (long)count : null;
}
