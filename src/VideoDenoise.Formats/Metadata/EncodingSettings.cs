namespace VideoDenoise.Formats.Metadata;

/// <summary>How an output is encoded. What is null is left to its format.</summary>
internal sealed record EncodingSettings
{
    public static EncodingSettings Default { get; } = new();

    /// <summary>The rate to play at, in place of the frames' own times.</summary>
    public Rational? PlaybackRate { get; init; }

    public string? Codec { get; init; }

    public double? Crf { get; init; }

    /// <summary>The format of an output that has no name to tell it by, such as <c>npy</c>.</summary>
    public string? PipeExtension { get; init; }

    /// <summary>For a second output with the same times, in its own format's codec.</summary>
    public EncodingSettings WithoutCodec() => new() { PlaybackRate = PlaybackRate };
}
