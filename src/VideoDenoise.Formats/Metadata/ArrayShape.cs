namespace VideoDenoise.Formats.Metadata;

/// <summary>
/// An array's sizes above those of a frame, slowest first. The slowest that is longer than 1 is time; the others are
/// slices and channels.
/// </summary>
internal sealed class ArrayShape
{
    public ArrayShape(params long[] sizes)
    {
        Sizes = sizes;
        TimeAxis = Math.Max(Array.FindIndex(sizes, size => size != 1), 0);
        Frames = sizes.Length == 0 ? 1 : sizes[TimeAxis];
        Axes = sizes.Skip(TimeAxis + 1).Where(size => size != 1).ToArray() switch
        {
            [] => Axes.None,
            [var channels] => Axes.Checked(channels, 1),
            [var slices, var channels] => Axes.Checked(channels, slices),
            _ => throw new InvalidDataException("it has more axes than time, slice, channel, row and column"),
        };
    }

    public IReadOnlyList<long> Sizes { get; }

    public int TimeAxis { get; }

    public long Frames { get; }

    public Axes Axes { get; }

    /// <summary>Whether a last axis holds each pixel's channels, even if there is only one.</summary>
    public bool EndsInChannel { get; init; }

    /// <summary>The sizes to write for so many time points, with the axes of a source that was an array.</summary>
    public static long[] Of(ClipInfo clip, long frames) => clip.Details.Shape switch
    {
        { Sizes: [] } when frames == 1 => [],
        { Sizes: [_, ..] } shape => [.. shape.Sizes.Select((size, axis) => axis == shape.TimeAxis ? frames : size)],
        _ => [frames, .. new long[] { clip.Axes.Slices, clip.Axes.Channels }.Where(size => size > 1)],
    };
}
