using VideoDenoise.Filters.Showing;

namespace VideoDenoise.Formats.Metadata;

/// <summary>What a camera's own file says of the recording. Null is not recorded.</summary>
internal sealed record CameraRecord
{
    public static CameraRecord None { get; } = new();

    public string? Model { get; init; }

    /// <summary>In seconds.</summary>
    public double? Exposure { get; init; }

    /// <summary>The frame at the trigger, counted from the file's first. It may lie outside the file.</summary>
    public long? TriggerFrame { get; init; }

    /// <summary>When timestamp 0 was, counted from the trigger.</summary>
    public double? SecondsAfterTrigger { get; init; }

    /// <summary>The samples of no light and of saturation.</summary>
    public Levels? Levels { get; init; }

    public ColourBalance? Balance { get; init; }

    /// <summary>A header's text as a model's name, without what could steer a terminal.</summary>
    public static string? Name(string? text) =>
        string.Concat((text ?? "").TakeWhile(c => !char.IsControl(c)).Take(80)).Trim() is [_, ..] name ? name : null;
}
