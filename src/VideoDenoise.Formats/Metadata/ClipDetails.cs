namespace VideoDenoise.Formats.Metadata;

/// <summary>What passes from a source to a sink without concerning the filters.</summary>
internal sealed record ClipDetails
{
    public static ClipDetails None { get; } = new();

    /// <summary>The file format, in words.</summary>
    public string Kind { get; init; } = "";

    /// <summary>In seconds, where the source says more than its rate and count do.</summary>
    public double? Duration { get; init; }

    /// <summary>
    /// The camera's rate, where it did not save every frame. <see cref="ClipInfo.Rate"/> is that of the saved ones.
    /// </summary>
    public Rational? RecordedRate { get; init; }

    /// <summary>The frames' rate before <c>--fps</c> changed it.</summary>
    public Rational? OriginalRate { get; init; }

    /// <summary>Whether the rate is only for playing: it was given to frames whose own was not known.</summary>
    public bool IsUntimed { get; init; }

    /// <summary>
    /// Whether the timestamps are known to follow the rate, but for the jitter of the camera's clock.
    /// </summary>
    public bool IsEvenlyPaced { get; init; }

    /// <summary>When timestamp 0 was, in UTC.</summary>
    public DateTime? StartTime { get; init; }

    /// <summary>How many positions, cycles or regions the file has, of which this clip is one.</summary>
    public int SeriesCount { get; init; } = 1;

    public Calibration? Calibration { get; init; }

    /// <summary>Empty, or one for each of the clip's <see cref="Axes.Channels"/>.</summary>
    public IReadOnlyList<string?> ChannelNames { get; init; } = [];

    /// <summary>What a stored sample stands for, where that is not its own value.</summary>
    public ValueScale? ValueScale { get; init; }

    /// <summary>Set where the source is an array.</summary>
    public ArrayShape? Shape { get; init; }

    /// <summary>Where the frames lie in an HDF5 file, such as <c>/entry/data</c>.</summary>
    public string? Dataset { get; init; }

    /// <summary>The FITS header of the frame with a timestamp, without the cards that say how it is stored.</summary>
    public Func<long, IReadOnlyList<string>>? FitsCards { get; init; }

    /// <summary>One for each frame of a sequence of pairs, by its index. Otherwise empty.</summary>
    public IReadOnlyList<PairName> PairNames { get; init; } = [];

    /// <summary>Each of our runs that it came through, oldest first.</summary>
    public IReadOnlyList<Processing> History { get; init; } = [];

    /// <summary>Set where it is one of several parts that are to be joined.</summary>
    public PartRecord? Part { get; init; }

    public CameraRecord Camera { get; init; } = CameraRecord.None;

    /// <summary>Set on a triggered take while it is recorded. It is read back as part of <see cref="Camera"/>.</summary>
    public TriggerMark? Trigger { get; init; }

    /// <summary>Whether the samples are now shades to look at, which lose nothing by being converted.</summary>
    public bool IsForShowing { get; init; }

    public Orientation Orientation { get; init; }

    public ColourTags Colour { get; init; } = new();

    /// <summary>The file's metadata, such as its title.</summary>
    public IReadOnlyDictionary<string, string> Tags { get; init; } = new Dictionary<string, string>();

    /// <summary>The video stream's own metadata.</summary>
    public IReadOnlyDictionary<string, string> StreamTags { get; init; } = new Dictionary<string, string>();

    public Companions? Companions { get; init; }
}

/// <summary>The frame at a trigger, counted from the clip's first, and the true seconds between the two.</summary>
internal sealed record TriggerMark(long Frame, double Seconds);

/// <summary>A sample stands for <paramref name="Zero"/> plus <paramref name="Gain"/> times its value.</summary>
internal sealed record ValueScale(double Zero, double Gain, string? Unit);

/// <summary>How the samples are to be shown, in FFmpeg's words. Null is unspecified.</summary>
internal sealed record ColourTags(string? Range = null, string? Matrix = null, string? Primaries = null,
    string? Transfer = null, string? ChromaLocation = null);
