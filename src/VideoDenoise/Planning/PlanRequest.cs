using VideoDenoise.Formats;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Showing;

namespace VideoDenoise.Planning;

/// <summary>All that a <see cref="Plan"/> is made from.</summary>
/// <param name="Settings">What is to be done.</param>
/// <param name="Clip">The source's frames.</param>
/// <param name="Name">What messages call them, such as a name in quotes.</param>
/// <param name="Warn">Takes one line for each thing that the user should know, on any thread.</param>
internal sealed record PlanRequest(ProcessingSettings Settings, ClipInfo Clip, string Name, Action<string> Warn)
{
    public ShowSettings Show { get; init; } = ShowSettings.None;

    /// <summary>How the source was read. Dark and flat clips are read in the same way.</summary>
    public ReadingSettings Reading { get; init; } = ReadingSettings.Default;

    /// <inheritdoc cref="Processing.InputMark"/>
    public string? InputMark { get; init; }

    /// <summary>The dark and flat clips where they are read already, as for a source that cannot wait.</summary>
    public CalibrationClips? Calibration { get; init; }

    /// <summary>Opens the source again, to choose levels from all of it. Null where it can be read only once.</summary>
    public SourceRequest? Reopening { get; init; }

    /// <summary>How many threads may work on that choice.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>For frames from the caller's memory, of which only the format is known.</summary>
    public static PlanRequest ForFrames(ProcessingSettings settings, FrameFormat format, string name, Action<string>? warn) =>
        new(settings, new(format, IndexedSource.AssumedRate) { RateIsKnown = false }, name, warn ?? (_ => { }));
}
