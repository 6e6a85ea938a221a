using VideoDenoise.Filters.Calibrating;
using VideoDenoise.Formats;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;
using VideoDenoise.Pipeline;

namespace VideoDenoise.Planning;

/// <summary>A clip of dark or flat frames, averaged.</summary>
/// <param name="Kind"><c>dark</c> or <c>flat</c>.</param>
/// <param name="Channels">The statistics of each channel, or of one that stands for all.</param>
/// <param name="Files">What it was read from, which no output may replace.</param>
internal sealed record CalibrationClip(string Kind, IReadOnlyList<FrameAverage> Channels, IReadOnlyList<string> Files)
{
    // Their mean has a thirty-second of one frame's noise. More gain nothing, and a stream never ends.
    private const int MostFrames = 1024;

    /// <summary>The sample that stands for 0, where its file has a value scale.</summary>
    public float? Zero { get; init; }

    /// <summary>Its name without the folders above it. A pattern keeps its own folder, which tells more.</summary>
    public string FileName
    {
        get
        {
            string path = Path.TrimEndingDirectorySeparator(Of(0).Name), name = Path.GetFileName(path);
            return name.Contains('%') ? Path.Join(Path.GetFileName(Path.GetDirectoryName(path)), name) : name;
        }
    }

    /// <summary>Null for no path. The reading is the <paramref name="input"/>'s.</summary>
    public static CalibrationClip? Read(
        string kind, string? path, Action<string> warn, CancellationToken cancellation, ClipInfo? input = null,
        ReadingSettings? reading = null)
    {
        if (path is null)
        {
            return null;
        }

        if (path is "" or "-")
        {
            throw new UsageException($"--{kind} cannot be '{path}'. Name a file.");
        }

        string name = Passwords.Hide(path);
        int channels = input?.Axes.Channels ?? 1;
        SourceRequest request = new(path, warn)
        {
            TakesLayers = true,
            ExpectedChannels = channels,
            ExpectedFormat = input?.Format,
            Reading = reading ?? ReadingSettings.Default,
            MayLackSeries = true,
        };
        using IFrameSource source = Open(request, cancellation);
        int own = source.Info.Axes.Channels;
        if (own != 1 && own != channels)
        {
            throw new DenoiseException($"The {kind} clip '{name}' has {own} channels, but the input has {channels}. "
                + "Record and save both with the same settings.");
        }

        List<FrameAverage> averages = [];
        for (int channel = 0; channel < own; channel++)
        {
            FrameAverager averager = Average(source, channel, cancellation);
            averages.Add(averager.Frames > 0 ? averager.Finish(name) : throw new DenoiseException(
                $"The {kind} clip '{name}' has no frames. "
                    + (source.Damage ?? "Check that it was recorded or copied in full.")));
        }

        if (source.Damage is { } damage)
        {
            warn($"{damage} The {kind} frames before that are used: {averages[^1].Frames} in all.");
        }

        // A phone that is laid down to cap its lens changes only the flag. A converted clip has had its frames turned.
        if (input is not null && input.Details.Orientation != source.Info.Details.Orientation)
        {
            warn($"The {kind} clip '{name}' is flagged with another rotation than the input. Their pixels are paired as "
                + "stored, which is wrong if either has been turned upright. If so, name the camera's own files.");
        }

        if (own < channels)
        {
            warn($"The {kind} clip '{name}' has one channel, which is used for all {channels} of the input.");
        }

        return new(kind, averages, source.Files)
        {
            Zero = source.Info.Details.ValueScale is (var zero, > 0 and var gain, _) ? (float)(-zero / gain) : null,
        };
    }

    public FrameAverage Of(int channel) => Channels[Channels.Count == 1 ? 0 : channel];

    /// <summary>Refuses frames of another size, depth or layout. <paramref name="owner"/> says whose they are.</summary>
    public void Require(FrameFormat format, string owner)
    {
        string own = FormatWords.Describe(Of(0).Format), wanted = FormatWords.Describe(format);
        if (own != wanted)
        {
            throw new DenoiseException($"The {Kind} clip '{Of(0).Name}' is {own}, but {owner} is {wanted}. "
                + "Record and save both with the same settings.");
        }
    }

    // It need not have all of the input's axes: it may be one image that was averaged beforehand.
    private static IFrameSource Open(SourceRequest request, CancellationToken cancellation)
    {
        try
        {
            return Opening.Clip(request, cancellation);
        }
        catch (UsageException) when (request.Reading.Axes is not null && !FileIdentity.IsPipe(request.Path))
        {
            return Opening.Clip(request with { Reading = request.Reading with { Axes = null } }, cancellation);
        }
    }

    // A channel's slices were all taken with the same pixels.
    private static FrameAverager Average(IFrameSource source, int channel, CancellationToken cancellation)
    {
        using Frame frame = new(source.Info.Format);
        FrameAverager averager = new(source.Info.Format);
        for (int layer = channel; layer < source.Info.Axes.Layers; layer += source.Info.Axes.Channels)
        {
            source.BeginLayer(layer);
            while (averager.Frames < MostFrames && source.Read(frame, cancellation))
            {
                averager.Add(frame.Picture);
                cancellation.ThrowIfCancellationRequested();
            }
        }

        cancellation.ThrowIfCancellationRequested();
        return averager;
    }
}
