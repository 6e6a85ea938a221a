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

    /// <summary>
    /// Whether the timestamps are known to follow the rate, but for the jitter of the camera's clock.
    /// </summary>
    public bool IsEvenlyPaced { get; init; }

    public Calibration? Calibration { get; init; }

    public Orientation Orientation { get; init; }

    public ColourTags Colour { get; init; } = new();

    /// <summary>The file's metadata, such as its title.</summary>
    public IReadOnlyDictionary<string, string> Tags { get; init; } = new Dictionary<string, string>();

    /// <summary>The video stream's own metadata.</summary>
    public IReadOnlyDictionary<string, string> StreamTags { get; init; } = new Dictionary<string, string>();

    public Companions? Companions { get; init; }
}

/// <summary>How the samples are to be shown, in FFmpeg's words. Null is unspecified.</summary>
internal sealed record ColourTags(string? Range = null, string? Matrix = null, string? Primaries = null,
    string? Transfer = null, string? ChromaLocation = null);

/// <summary>A TIFF's pixels per unit of length, with TIFF's code for the unit and ImageJ's name for it.</summary>
internal sealed record Calibration(Rational Across, Rational Down, ushort Unit, string? UnitName);
