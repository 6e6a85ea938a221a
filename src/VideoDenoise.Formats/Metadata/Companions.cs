namespace VideoDenoise.Formats.Metadata;

/// <summary>The other streams and the chapters of a video file, which a sink copies from the file itself.</summary>
/// <param name="Path">The file.</param>
/// <param name="Origin">The file's own time, in seconds, at timestamp 0.</param>
/// <param name="Streams">Every stream but the video that is read.</param>
/// <param name="HasChapters">Whether the file has chapters.</param>
/// <param name="IsCutAtStart">Whether frames were skipped before the first.</param>
internal sealed record Companions(
    string Path, double Origin, IReadOnlyList<Companion> Streams, bool HasChapters, bool IsCutAtStart)
{
    /// <summary>A clock has started again if it goes back by more seconds than this.</summary>
    public const double LeastStepBack = 0.1;

    /// <summary>A clock that wraps round has also started again if it goes ahead by more seconds than this.</summary>
    public const double LeastWrap = 3600;

    /// <summary>
    /// For each time so far that the file's clock started again, the seconds that were added to the times from there
    /// on. The source replaces the list as it reads.
    /// </summary>
    public IReadOnlyList<double> Restarts { get; set; } = [];

    /// <summary>The whole clip's, as its source claims. A sink that expects fewer is getting an excerpt.</summary>
    public long? FrameCount { get; set; }

    /// <summary>
    /// The last frame's timestamp, once the source has come to its end. A sink that stops before it cuts the rest too.
    /// </summary>
    public long? LastTimestamp { get; set; }
}

/// <param name="Index">Its place among the file's streams.</param>
/// <param name="Kind">audio, subtitle, attachment, data, video or cover.</param>
/// <param name="Codec">FFmpeg's name for its codec.</param>
internal sealed record Companion(int Index, string Kind, string Codec)
{
    /// <summary>Whether FFmpeg knows the codec. If not, <see cref="Codec"/> is the file's code for it.</summary>
    public bool IsKnown { get; init; } = true;

    public override string ToString() => $"{Kind} stream {Index} ({Codec})";
}
