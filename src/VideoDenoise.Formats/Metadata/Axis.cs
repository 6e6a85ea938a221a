namespace VideoDenoise.Formats.Metadata;

/// <summary>One axis of an array or a stack, under the letter that microscopy's programs have for it.</summary>
internal sealed record Axis(char Name, long Size)
{
    public const char Time = 'T', Slice = 'Z', Channel = 'C', Position = 'P', Unnamed = 'Q';

    /// <summary>A frame's own axes. Samples are a pixel's colours and alpha.</summary>
    public const char Row = 'Y', Column = 'X', Sample = 'S';

    /// <summary>Which of the file's axes it is, counted from the slowest. Null for one that the user made up.</summary>
    public int? Origin { get; init; }

    /// <summary>How many places the axes of one name have together.</summary>
    public static long Count(IEnumerable<Axis> axes, char name) => Count(axes.Where(axis => axis.Name == name));

    public static long Count(IEnumerable<Axis> axes) =>
        long.CreateSaturating(axes.Aggregate(1.0, (product, axis) => product * axis.Size));

    public static string Names(IEnumerable<Axis> axes) => string.Concat(axes.Select(axis => axis.Name));
}
