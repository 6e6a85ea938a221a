using VideoDenoise.Filters.Calibrating;
using VideoDenoise.Filters.Regions;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Planning;

/// <summary>A job's dark and flat clips. Either may be absent.</summary>
internal sealed record CalibrationClips(CalibrationClip? Dark = null, CalibrationClip? Flat = null)
{
    public IEnumerable<CalibrationClip> All => new[] { Dark, Flat }.OfType<CalibrationClip>();

    /// <summary>What they were read from, which no output may replace.</summary>
    public IEnumerable<string> Files => All.SelectMany(clip => clip.Files);

    /// <summary>Reads those that the settings name, for an input's channels, series and axes.</summary>
    public static CalibrationClips Read(
        ProcessingSettings settings, Action<string> warn, CancellationToken cancellation, ClipInfo? input = null,
        ReadingSettings? reading = null) => new(
        CalibrationClip.Read("dark", settings.Dark, warn, cancellation, input, reading),
        CalibrationClip.Read("flat", settings.Flat, warn, cancellation, input, reading));

    /// <inheritdoc cref="FrameAverage.Discard"/>
    public void Discard(InvalidSamples invalid)
    {
        foreach (FrameAverage channel in All.SelectMany(clip => clip.Channels))
        {
            channel.Discard(invalid);
        }
    }

    /// <summary>One for each channel that has its own dark or flat frames.</summary>
    public IEnumerable<Correction> Corrections(KeptRegions kept, MosaicPattern? mosaic, Action<string> warn)
    {
        FrameAverage? Of(CalibrationClip? clip, int channel) =>
            mosaic?.Bayer is null ? clip?.Of(channel) : clip?.Of(channel).AsBayer();

        return Enumerable.Range(0, All.Select(clip => clip.Channels.Count).DefaultIfEmpty().Max())
            .Select(channel => Correction.From(Of(Dark, channel), Of(Flat, channel), kept, warn, Flat?.Zero));
    }
}
