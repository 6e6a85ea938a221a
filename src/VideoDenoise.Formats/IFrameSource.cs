using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats;

/// <summary>
/// A clip being read in order, from one thread at a time. Faults are <see cref="DenoiseException"/>s.
/// </summary>
internal interface IFrameSource : IDisposable
{
    ClipInfo Info { get; }

    /// <summary>Every file that it reads, so that no output replaces one.</summary>
    IReadOnlyList<string> Files { get; }

    /// <summary>
    /// What was wrong with an input that was cut short or damaged, once <see cref="Read"/> has come to it.
    /// </summary>
    string? Damage { get; }

    /// <summary>Fills the frame's pixels and timestamp; false at the end. Cancelling ends a blocked read.</summary>
    bool Read(Frame frame, CancellationToken cancellation);

    /// <summary>
    /// What is wrong with a file that holds fewer frames than it should, where that is known without reading them.
    /// </summary>
    string? Shortfall => null;

    /// <summary>
    /// How many frames it really holds, which can take a while to find; null where only reading them tells.
    /// </summary>
    long? CountFrames(CancellationToken cancellation) => Info.FrameCount;

    /// <summary>
    /// A frame's timestamp, or null where only reading tells. A video knows after <see cref="CountFrames"/>.
    /// </summary>
    long? TimeAt(long index) => null;

    /// <summary>How many damaged frames it has stepped over.</summary>
    long Skipped => 0;

    /// <summary>
    /// Before the first read of a file, has that give another frame than <see cref="SourceRequest.Start"/>. Timecode
    /// and sound stay with the request's.
    /// </summary>
    void Seek(long index) => throw new NotSupportedException();

    /// <summary>Comes before each of the clip's <see cref="Axes.Layers"/> is read from the start, in turn.</summary>
    void BeginLayer(int layer)
    {
    }

    /// <summary>How many results of <see cref="OpenLayer"/> may be read at once, each by its own thread.</summary>
    int LayersAtOnce => 1;

    /// <summary>
    /// One layer from the start, which this source still owns. Frames from <paramref name="end"/> on are only looked
    /// ahead to.
    /// </summary>
    IFrameSource OpenLayer(int layer, long end)
    {
        BeginLayer(layer);
        return this;
    }
}

/// <summary>What to open.</summary>
/// <param name="Path">
/// A file, a folder, a numbered pattern, a stream's URL, or <c>-</c> for standard input.
/// </param>
/// <param name="Warn">Takes one line for each thing that the user should know.</param>
internal sealed record SourceRequest(string Path, Action<string> Warn)
{
    /// <summary>The first frame to read. <see cref="ClipInfo.FrameCount"/> still counts the whole clip.</summary>
    public long Start { get; init; }

    /// <summary>
    /// Lets a video file seek to where its rate puts <see cref="Start"/>: quick, but exact only if the rate is
    /// constant.
    /// </summary>
    public bool StartByRate { get; init; }

    public ReadingSettings Reading { get; init; } = ReadingSettings.Default;

    /// <summary>
    /// For a clip beside the input: it need not have the series, the dataset or the bare frames asked for.
    /// </summary>
    public bool MayLackSeries { get; init; }

    /// <summary>A stack whose only axis is labelled as channels has them if they are so many. Otherwise it is time.</summary>
    public int? ExpectedChannels { get; init; }

    /// <summary>An array with such samples and sizes has this depth and mosaic too, for which it has no place.</summary>
    public FrameFormat? ExpectedFormat { get; init; }

    /// <summary>Whether the caller reads each layer in turn. Otherwise a clip with several is refused.</summary>
    public bool TakesLayers { get; init; }

    /// <summary>Ends an opening that is blocked, as on a stream or a pipe that sends nothing.</summary>
    public CancellationToken Cancellation { get; init; }
}
