namespace VideoDenoise.Formats.Metadata;

/// <summary>Which clip an input stands for, where the user has a say.</summary>
internal sealed record ReadingSettings
{
    public static ReadingSettings Default { get; } = new();

    /// <summary>Which of a file's positions, cycles or regions to read.</summary>
    public long? Series { get; init; }

    /// <summary>Outranks whatever the file says of its axes.</summary>
    public AxisOrder? Axes { get; init; }

    /// <summary>The path of the frames within an HDF5 file.</summary>
    public string? Dataset { get; init; }

    /// <summary>Set where the input is frames without a header.</summary>
    public RawLayout? Raw { get; init; }
}
