using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats;

/// <summary>
/// An output being written in order, from one thread at a time. Disposing it before <see cref="Complete"/> leaves
/// nothing under the output's name. Faults are <see cref="DenoiseException"/>s.
/// </summary>
internal interface IFrameSink : IDisposable
{
    /// <summary>
    /// Writes a frame, which stays the caller's. Cancelling ends a blocked write and abandons the output.
    /// </summary>
    void Write(Frame frame, CancellationToken cancellation);

    /// <summary>The frames that follow are of this one of the clip's <see cref="Axes.Layers"/>.</summary>
    void BeginLayer(int layer)
    {
    }

    /// <summary>Writes a frame of a layer. Where there are several, each may have its own thread.</summary>
    void Write(Frame frame, int layer, CancellationToken cancellation) => Write(frame, cancellation);

    /// <summary>Finishes what was written, however little, and moves it into place.</summary>
    void Complete();
}

/// <summary>What to write.</summary>
/// <param name="Path">A file, a numbered pattern, or <c>-</c> for standard output.</param>
/// <param name="Clip">The frames that will come. Its frame count is the number expected, where that is known.</param>
/// <param name="Warn">Takes one line for each thing that the output cannot keep.</param>
internal sealed record SinkRequest(string Path, ClipInfo Clip, Action<string> Warn)
{
    public bool Overwrite { get; init; }

    /// <summary>Whether the clip's frames have been counted. Otherwise their count is a claim or a limit.</summary>
    public bool CountIsExact { get; init; }

    /// <summary>Files that are never replaced, even with <see cref="Overwrite"/>.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    public EncodingSettings Encoding { get; init; } = EncodingSettings.Default;

    /// <summary>How many threads may compress images or pages.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>
    /// A live recording: written under its own name and flushed as it goes, so that it outlasts a kill.
    /// </summary>
    public bool Live { get; init; }
}
